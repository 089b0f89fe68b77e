/* Runs a fuzz target on files, without libFuzzer. */
#include "fuzz.h"

int main(int count, char **paths)
{
    static uint8_t data[1 << 20];
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        if (!file) return EXIT_FAILURE;
        fprintf(stderr, "%s\n", paths[i]);
        LLVMFuzzerTestOneInput(data, fread(data, 1, sizeof data, file));
        fclose(file);
    }
    return count > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
