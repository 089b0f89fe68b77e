/* Appending what comes from no file: typed updates and vertices, generators, and other sources. */
#include "session/append/intake.h"
#include "stream/generate.h"

weir_status check_weight(struct env *env, double *weight)
{
    if (!(*weight >= 0) || isinf(*weight))
        return fail(env, "the weight %s will not do: it must be a finite number, zero or more",
                    EXACT(*weight));

    *weight = fabs(*weight);
    return WEIR_OK;
}

struct typed_update {
    const char *u, *v;
    double weight;
    const char *time;
};

static weir_status send_update(struct intake *intake, void *context)
{
    const struct typed_update *typed = context;
    struct sink *sink = &intake->sink;
    struct edge update = { .weight = typed->weight };
    double time;

    TRY(vertices_add(sink->vertices, typed->u, strlen(typed->u), &update.u));
    TRY(vertices_add(sink->vertices, typed->v, strlen(typed->v), &update.v));
    TRY(intake_open(intake, SEGMENT_SPOOL, NULL, NULL));

    if (typed->time) {
        sink->time_kind = sink->stream_time_kind;
        TRY(time_parse(intake->session->env, typed->time, &sink->time_kind, &time));
    }
    sink->times = typed->time ? &time : NULL;
    intake->doubt = DOUBT_COSTS_A_PASS;

    const weir_status status = sink->take(sink, &update, 1);
    sink->times = NULL;
    return status;
}

weir_status session_update_at(struct session *session, const char *u, const char *v, double weight,
                              const char *time)
{
    struct typed_update typed = { u, v, weight, time };
    return intake_run(session, signbit(weight) ? "del" : "add", send_update, &typed, AT_ONCE, NULL);
}

weir_status session_update(struct session *session, const char *u, const char *v, double weight)
{
    return session_update_at(session, u, v, weight, NULL);
}

struct typed_labels {
    const char *const *at;
    size_t count;
};

static weir_status send_vertices(struct intake *intake, void *context)
{
    const struct typed_labels *labels = context;
    for (size_t i = 0; i < labels->count; i++) {
        uint32_t id;
        TRY(vertices_add(intake->sink.vertices, labels->at[i], strlen(labels->at[i]), &id));
    }
    return sink_declare(&intake->sink);
}

weir_status session_declare(struct session *session, const char *const *labels, size_t count)
{
    struct typed_labels typed = { labels, count };
    return intake_run(session, "vertex", send_vertices, &typed, AT_ONCE, NULL);
}

struct generator {
    const char *kind;
    const struct options *options;
};

static weir_status send_generated(struct intake *intake, void *context)
{
    const struct generator *generator = context;
    const uint64_t seed = intake->session->settings.seed;
    intake->appended->report.format = "generator";
    intake->doubt = DOUBT_IS_NEEDLESS;

    TRY(intake_open(intake, SEGMENT_GENERATOR, generator->kind, generator->options));
    tape_last(&intake->session->tape)->seed = seed;
    TRY(generate(generator->kind, generator->options, seed, &intake->sink));
    return intake_close(intake);
}

weir_status session_generate(struct session *session, const char *kind,
                             const struct options *options, struct appended *appended)
{
    struct generator generator = { kind, options };
    return intake_run(session, "gen", send_generated, &generator,
                      option_on(options, GEN_PAUSED) ? PAUSED : AT_ONCE, appended);
}

struct foreign_source {
    update_source send;
    void *context;
};

static weir_status send_foreign(struct intake *intake, void *context)
{
    const struct foreign_source *source = context;
    TRY(intake_open(intake, SEGMENT_SPOOL, NULL, NULL));
    TRY(source->send(source->context, &intake->sink));
    return intake_close(intake);
}

weir_status session_append(struct session *session, update_source source, void *context,
                           bool paused, struct appended *appended)
{
    struct foreign_source foreign = { source, context };
    return intake_run(session, "feed", send_foreign, &foreign, paused ? PAUSED : AT_ONCE, appended);
}

weir_status session_append_arrivals(struct session *session, update_source source, void *context,
                                    struct appended *appended)
{
    struct foreign_source foreign = { source, context };
    return intake_run(session, "follow", send_foreign, &foreign, ARRIVING, appended);
}
