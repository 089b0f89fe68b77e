/* The `record` command. */
#include "record/record.h"

static weir_status stop_recording(const struct call *call)
{
    const struct recorder *recorder = recorder_of(call->bench);
    if (!recorder)
        return fail(call->env, "nothing is being recorded; start with `record FILE.lua`");

    PUT_FLAG(call->result, "recording", false);
    PUT_TEXT(call->result, "file", recorder->path);
    PUT_NUMBER(call->result, "commands", recorder->commands);
    bystander_dismiss(call->bench, RECORDER);
    return WEIR_OK;
}

static weir_status run_record(struct call *call)
{
    const struct recorder *recorder = recorder_of(call->bench);
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });

    if (!strcmp(path, "off")) return stop_recording(call);
    if (recorder)
        return fail(call->env, "%s is being recorded; `record off` first", recorder->path);
    if (!ends_with_any_case(path, ".lua"))
        return fail(call->env, "a scenario is Lua; name it %s.lua", path);

    PUT_FLAG(call->result, "recording", true);
    PUT_TEXT(call->result, "file", path);
    PUT_NUMBER(call->result, "commands", 0);
    return recorder_start(call->bench, path);
}

static void show_record(struct page *page, const json_t *result)
{
    const double commands = number_at(result, "commands");
    if (flag_at(result, "recording"))
        say(page, "recording to %s; `record off` ends it\n", text_at(result, "file"));
    else
        say(page, "recorded %s command%s in %s\n", COUNT(commands), PLURAL(commands),
            text_at(result, "file"));
}

const struct command record_commands[] = {
    { .name = "record",
      .usage = "FILE.lua|off",
      .group = GROUP_SCRIPTING,
      .flags = GLOBAL | UNRECORDED,
      .required = 1,
      .arguments = { ARG_OUTPUT },
      .words = "off",
      .help = "Write what follows as a scenario that checks its answers. It includes the seed, the "
              "fallback, and the set-up of each session that it uses.",
      .example = "gen petersen; record demo.lua; mincut; record off; source demo.lua",
      .fields = "| recording file commands",
      .run = run_record,
      .show = show_record },
    { 0 }
};
