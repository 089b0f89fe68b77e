#include "follow/report.h"

#include "base/checksum.h"
#include "command/output.h"
#include "follow/watch.h"
#include "render/answer_text.h"

void watch_free(struct watch *watch)
{
    words_free(&watch->words);
}

/* A script may replace a query's command at any time, so the words are parsed at each use. */
static weir_status parse(struct workbench *bench, struct seat *seat, const struct watch *watch,
                         struct call *outer, struct inner_call *inner)
{
    *outer = (struct call){ .bench = bench,
                            .command = watch->command,
                            .seat = seat,
                            .words = watch->words.at,
                            .word_count = watch->words.count,
                            .whole_lists = bench->settings.json,
                            .env = &bench->env,
                            .session = seat->session };
    options_init(&outer->options, watch->command->options);
    return inner_call_parse(outer, inner);
}

weir_status watch_read(struct workbench *bench, struct seat *seat, struct watch *watch,
                       enum time_kind kind)
{
    struct env *env = &bench->env;
    struct call outer;
    OWNED(inner_call_free) struct inner_call inner = { 0 };

    TRY(parse(bench, seat, watch, &outer, &inner));
    EACH (word, &inner.words)
        if (word->key && options_find(table_options, word->key) >= 0)
            return fail(env, "a watch has no table, so leave %s= out; `timeline` makes one",
                        word->key);

    const char *every = call_option(&outer, WATCH_EVERY);
    if (!every)
        return fail(env,
                    "say how often to ask: every=1m in the stream's time, or every=1000 updates "
                    "if it has no times");
    TRY(duration_parse(env, every, kind, &watch->every));

    const int last = options_find(inner.call.options.known, "last");
    const char *window = last < 0 ? NULL : call_option(&inner.call, last);
    return window ? duration_parse(env, window, kind, &watch->window) : WEIR_OK;
}

static void spell_words(const struct watch *watch, const char *but_key, struct text *out)
{
    EACH (word, &watch->words) {
        if (word->key && !strcmp(word->key, but_key)) continue;
        if (out->chars.count) text_printf(out, " ");
        if (word->key) text_printf(out, "%s=", word->key);
        text_add_word(out, word->text);
    }
}

void watch_spell(const struct watch *watch, struct text *out)
{
    spell_words(watch, "", out);
}

/* Another path of the same length is the same answer, so lists do not count. */
static uint64_t hash_of(const struct answer *answer)
{
    uint64_t hash = 0;

    EACH (field, &answer->fields) {
        if (field->kind == VALUE_TEXT || field->kind == VALUE_JSON)
            hash = XXH3_64bits_withSeed(field->text, strlen(field->text), hash);
        else if (field->kind < VALUE_TEXT)
            hash = XXH3_64bits_withSeed(&field->number, sizeof field->number, hash);
    }
    return hash;
}

static void say_report(const struct call *call)
{
    const struct session *session = call->session;
    const enum time_kind kind = session_time_kind(session);
    const char *sentence = text_at(call->result, "sentence");
    SHEET(sheet, call->bench, text_output(call->bench));

    say_as(&sheet.page, FAINT, "[%s%s] ", kind ? "" : "update ",
           kind ? TIME_BRIEF(session_now(session), kind) : COUNT(session_now(session)));
    if (call->seat != call->bench->current) say_as(&sheet.page, FAINT, "in %s, ", session->name);
    say(&sheet.page, "%s: ", text_at(call->result, "watch"));
    say_as(&sheet.page, STRONG, "%.*s", (int)strcspn(sentence, "\n"), sentence);
    say_trust(&sheet.page, call->result, call->command->query->noun);
}

static weir_status report(struct call *call, const struct watch *watch, const struct reply *reply)
{
    struct workbench *bench = call->bench;
    OWNED(json_release) json_t *result = json_pack("{sbss}", "ok", true, "command", "watch");
    OWNED(text_free) struct text words = { .env = call->env };

    TRY(allocated(call->result = result));
    spell_words(watch, "every", &words);
    PUT_TEXT(result, "session", call->session->name);
    PUT_TEXT(result, "watch", text_string(&words));
    PUT_TEXT(result, "query", call->command->name);
    PUT_NUMBER(result, "time", session_now(call->session));
    PUT_NUMBER(result, "position", call->session->cursor.position);
    TRY(put_reply(call, reply));

    if (bench->clear_typing) bench->clear_typing();
    if (bench->settings.json)
        output_result(bench, NULL, result);
    else
        say_report(call);
    return WEIR_OK;
}

static void tell_of_cost(const struct session *session, struct watch *watch,
                         const struct reply *reply)
{
    enum { LONG_STREAM = 100000 };
    const bool reads_much = reply->passes && session->cursor.position > LONG_STREAM;

    if (!reads_much || reply->started || watch->told_of_passes) return;
    watch->told_of_passes = true;
    warn(session->env,
         "`watch %s` reads the stream again each time, and so slows down as that grows; `run` a "
         "summary that answers it, such as `recent` for connectivity with last=",
         watch->words.at->text);
}

static weir_status ask(struct workbench *bench, struct seat *seat, struct watch *watch)
{
    struct call outer;
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    OWNED(reply_free) struct reply reply = { 0 };

    TRY(parse(bench, seat, watch, &outer, &inner));
    const struct request request = request_of(&inner.call);
    TRY(query_ask(seat->session, &request, &reply));
    tell_of_cost(seat->session, watch, &reply);

    const uint64_t answer = hash_of(&reply.answer);
    if (watch->has_answered && answer == watch->answer) return WEIR_OK;

    TRY(report(&inner.call, watch, &reply));
    watch->answer = answer;
    return WEIR_OK;
}

weir_status watch_ask(struct workbench *bench, struct seat *seat, struct watch *watch)
{
    const struct session *session = seat->session;
    const weir_status status = ask(bench, seat, watch);
    if (status == WEIR_INTERRUPTED) return status;

    if (status != WEIR_OK && !watch->failing)
        warn(&bench->env, "`watch %s` has no answer at %s, and will say when it has: %s",
             watch->words.at->text, TIME_BRIEF(session_now(session), session_time_kind(session)),
             env_error(&bench->env, status));
    watch->failing = status != WEIR_OK;
    watch->has_answered = status == WEIR_OK;
    return WEIR_OK;
}
