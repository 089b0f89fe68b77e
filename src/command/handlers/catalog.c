#include "command/handlers/catalog.h"

#include "command/asking.h"
#include "command/output.h"
#include "follow/watch.h"

/* In the order of `help`. The queries come between the two. */
static const struct command *const first_tables[] = {
    session_commands, select_commands,  snapshot_commands,
    stream_commands,  summary_commands, step_commands,
};
static const struct command *const last_tables[] = {
    edges_commands,   refine_commands,   timeline_commands, trials_commands,  watch_commands,
    explain_commands, verify_commands,   sweep_commands,    picture_commands, export_commands,
    record_commands,  settings_commands, help_commands,
};

void workbench_init(struct workbench *bench)
{
    *bench = (struct workbench){ .settings = { .seed = 1, .items = 20 }, .out = stdout };

    env_init(&bench->env);
    bench->env.on_warning = output_warning;
    bench->env.on_progress = output_progress;
    bench->env.listener = bench;
}

weir_status workbench_open(struct workbench *bench)
{
    for (size_t i = 0; i < COUNT_OF(first_tables); i++) TRY(commands_add(bench, first_tables[i]));
    TRY(add_query_commands(bench));
    for (size_t i = 0; i < COUNT_OF(last_tables); i++) TRY(commands_add(bench, last_tables[i]));

    return workbench_furnish(bench);
}
