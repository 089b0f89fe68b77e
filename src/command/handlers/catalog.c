#include "command/handlers/catalog.h"

#include "command/output.h"

/* In the order of `help`. */
static const struct command *const tables[] = {
    session_commands, stream_commands,   summary_commands, step_commands,
    query_commands,   verify_commands,   picture_commands, export_commands,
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
    for (size_t i = 0; i < COUNT_OF(tables); i++) TRY(commands_add(bench, tables[i]));
    return workbench_furnish(bench);
}
