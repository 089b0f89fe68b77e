/* Binary files that weir does not read, told by name so that they are not misread. */
#include "stream/formats/formats.h"

#define FOREIGN(magic, kind, remedy)           \
    {                                          \
        magic, sizeof(magic) - 1, kind, remedy \
    }

static const struct foreign {
    const char *magic;
    size_t size;
    const char *kind, *remedy;
} foreigners[] = {
    FOREIGN("\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", AS_CSV),
    FOREIGN("%PDF-", "a PDF document", AS_CSV),
    FOREIGN("PAR1\x15", "a Parquet table", AS_CSV ": duckdb -csv -c \"from 'FILE'\" writes it"),
    FOREIGN("ARROW1\0", "an Arrow table", AS_CSV ": in pandas, read_feather and to_csv"),
    FOREIGN("Obj\1", "an Avro table", AS_CSV),
    FOREIGN("SQLite format 3", "an SQLite database", AS_CSV ": sqlite3 -csv -header writes it"),
    FOREIGN("RDX3\n", "R data", AS_CSV ": in R, write.csv"),
    FOREIGN("X\n\0\0\0", "R data", AS_CSV ": in R, readRDS and write.csv"),
    FOREIGN("\xe2\x9b\xbe gt", "a graph-tool file", "save it as GraphML there"),
    FOREIGN("\x04\x22\x4d\x18", "packed with LZ4", "unpack it first"),
    FOREIGN("\x80\x05\x95", "a Python pickle", AS_CSV),
    FOREIGN("\x89HDF", "an HDF5 file", AS_CSV),
    FOREIGN("\x93NUMPY", "a NumPy array", AS_CSV),
    FOREIGN("MATLAB 5.0 MAT", "a MATLAB file", "get the Matrix Market form of it"),
    FOREIGN("\x80\x04\x95", "a Python pickle", AS_CSV),
    FOREIGN("\x89PNG", "a PNG picture", "feed the data that it was drawn from"),
    FOREIGN("\xff\xd8\xff", "a JPEG picture", "feed the data that it was drawn from"),
    FOREIGN("7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
    FOREIGN("Rar!\x1a", "a RAR archive", "unpack it first"),
    FOREIGN("\177ELF", "a program", "feed what it writes instead"),
    FOREIGN("\x89WEIR", "a weir snapshot", "use `open`"),
    FOREIGN("version https://git-lfs", "a Git LFS pointer",
            "get the file itself with `git lfs pull`"),
};

weir_status refuse_binary(const struct reader *reader, struct span head)
{
    if (reader_has(reader, FEED_FORMAT) || reader_remembers(reader)) return WEIR_OK;

    for (const struct foreign *it = foreigners; it < foreigners + COUNT_OF(foreigners); it++)
        if (head.length >= it->size && !memcmp(head.at, it->magic, it->size))
            return fail(reader->env, "%s is %s; %s", reader->name, it->kind, it->remedy);

    if (!memchr(head.at, 0, MIN(head.length, 1024))) return WEIR_OK;
    return fail(reader->env,
                "%s is a binary file of a kind that weir does not read; " AS_CSV
                " (or give format=binary for an update stream, or encoding= for text)",
                reader->name);
}
