/* Writes a pair of generated files of each kind into a folder, the same ones on every machine. */
#include "generator/generator.h"

#include <stdio.h>
#include <stdlib.h>

static bool write_file(const char *folder, recipe how)
{
    char path[4096];
    size_t size;
    uint8_t *bytes = generate(how, &size);

    (void)snprintf(path, sizeof path, "%s/generated-%s%s.bin", folder,
                   generated_kind_name(how.kind), how.is_inverted ? "-inverted" : "");
    FILE *file = fopen(path, "wb");
    bool is_written = file != NULL && fwrite(bytes, 1, size, file) == size;

    is_written = file != NULL && fclose(file) == 0 && is_written;
    if (!is_written)
        perror(path);
    free(bytes);
    return is_written;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fputs("usage: write_generated FOLDER\n", stderr);
        return 2;
    }
    for (uint32_t i = 0; i < 2 * generated_kind_count(); i++)
        if (!write_file(argv[1], (recipe){ .kind = i / 2, .is_inverted = i % 2 != 0 }))
            return 1;
    return 0;
}
