/* Encoding a session. Nothing here allocates, so that work can be saved at a full memory cap. */
#include "session/snapshot/format.h"
#include "stream/tape/store.h"

static void put_settings(struct encoder *out, const struct session *session)
{
    const uint64_t section = put_section(out, "SESS");
    put_text(out, session->name);
    put_u64(out, session->settings.seed);
    put_u32(out, (session->settings.tapeless ? SESSION_TAPELESS : 0U) |
                     (session->settings.shard ? SESSION_SHARD : 0U) |
                     (session->ledger.tally.weighted ? SESSION_WEIGHTED : 0U));
    put_u64(out, session->passes);
    put_section_end(out, section);
}

static void put_vertices(struct encoder *out, const struct vertices *vertices)
{
    const uint64_t section = put_section(out, "VERT");
    put_u64(out, vertices_count(vertices));
    for (uint32_t x = 0; x < vertices_count(vertices); x++)
        put_span(out, vertices_label_span(vertices, x, NUMBER_BUFFER));
    put_section_end(out, section);
}

static void put_tape(struct encoder *out, const struct tape *tape, const char *folder)
{
    const uint64_t section = put_section(out, "TAPE");
    tape_save(out, tape, folder);
    put_section_end(out, section);
}

static void put_ledger(struct encoder *out, const struct session *session)
{
    const struct ledger *ledger = &session->ledger;

    /* The log checks deletions only while it is the whole stream, and without a tape the stream
     * never gets shorter again. */
    const bool useless = session->settings.tapeless && ledger->log.count < session->tape.length;

    const uint64_t section = put_section(out, "LEDG");
    put_edges(out, useless ? &(edge_list){ 0 } : &ledger->log);
    put_u64(out, ledger->tally.unchecked);
    put_u64(out, ledger->tally.first_unchecked);
    put_section_end(out, section);
}

static void put_cursor(struct encoder *out, const struct cursor *cursor)
{
    const uint64_t section = put_section(out, "CURS");
    put_u64(out, cursor->position);
    put_u64(out, cursor->loops);
    put_u64(out, cursor->deletions);
    put_u64(out, cursor->first_deletion);
    put_u32(out, cursor->vertices);
    put_u32(out, (cursor->weighted ? CURSOR_WEIGHTED : 0U) |
                     (cursor->fractional ? CURSOR_FRACTIONAL : 0U));
    put_f64(out, cursor->time);
    put_f64(out, cursor->now);
    put_section_end(out, section);
}

static void put_image(struct encoder *out, const struct spool *image)
{
    char bytes[1 << 14];
    for (uint64_t done = 0; done < spool_size(image) && out->status == WEIR_OK;
         done += sizeof bytes) {
        const size_t size = MIN(sizeof bytes, spool_size(image) - done);
        out->status = spool_read(image, done, bytes, size);
        put_bytes(out, bytes, size);
    }
}

/* One that a fault has discarded is stored as its checkpoint, or else with no state at all. */
static void put_live(struct encoder *out, const struct session *session, const struct live *live)
{
    const struct image *image = &live->checkpoint;
    const bool by_image =
        !live->summary && spool_size(&image->spool) && image->position <= live_goal(session, live);

    const uint64_t section = put_section(out, "SUMM");
    put_text(out, live->name);
    put_text(out, live->algorithm->name);
    put_options(out, &live->options);
    put_u64(out, by_image ? image->position : live->position);
    put_u32(out, live->started_by_query ? LIVE_STARTED_BY_QUERY : 0U);

    if (live->summary) summary_save(live->summary, out);
    if (by_image) put_image(out, &image->spool);
    put_section_end(out, section);
}

static void put_lives(struct encoder *out, const struct session *session)
{
    uint64_t count = 0;
    EACH (live, &session->lives) count += is_storable(*live);

    const uint64_t section = put_section(out, "LIVE");
    put_u64(out, count);
    EACH (live, &session->lives)
        if (is_storable(*live)) put_live(out, session, *live);
    put_section_end(out, section);
}

void put_stream(struct encoder *out, const struct session *session, const char *folder)
{
    put_settings(out, session);
    put_vertices(out, &session->vertices);
    put_tape(out, &session->tape, folder);
    put_ledger(out, session);
    put_cursor(out, &session->cursor);
}

weir_status put_session(struct spool *spool, struct session *session, const char *folder)
{
    /* A summary that there is no room to rebuild must not keep the rest from being saved. */
    const weir_status status = session_sync(session);
    if (status != WEIR_NO_MEMORY) TRY(status);

    struct encoder out = { spool, WEIR_OK };
    put_stream(&out, session, folder);
    put_lives(&out, session);
    return out.status;
}
