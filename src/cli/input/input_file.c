/* Maps a file where it can, and otherwise reads it to the heap. */
#include "cli/input/input_file.h"
#include "cli/system/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 1 << 16, SNIFF_SIZE = 1 << 26 };

/* A stream may never end, so reading stops past the size limit or far into a non-PE file. */
static bool is_hopeless(pegate_bytes bytes)
{
    pegate_image image;
    const pegate_status status = pegate_open(&image, bytes.data, bytes.size);

    return status == PEGATE_ERR_TOO_LARGE ||
           (status == PEGATE_ERR_NOT_PE && bytes.size >= SNIFF_SIZE);
}

static int read_stream(input_file *input)
{
    for (size_t capacity = FIRST_CAPACITY; capacity != 0; capacity *= 2) {
        uint8_t *grown = realloc(input->copy, capacity);
        if (grown == NULL)
            break;
        input->copy = grown;
        input->bytes.data = grown;
        input->bytes.size +=
            fread(&grown[input->bytes.size], 1, capacity - input->bytes.size, input->file);
        if (ferror(input->file))
            return errno != 0 ? errno : EIO;
        if (input->bytes.size < capacity || is_hopeless(input->bytes))
            return 0;
    }
    return ENOMEM;
}

int input_open(input_file *input, const char *path)
{
    const bool standard = strcmp(path, "-") == 0;

    *input = (input_file){ .file = NULL };
    if (!standard && system_is_directory(path))
        return EISDIR;
    input->file = standard ? stdin : fopen(path, "rb");
    if (input->file == NULL)
        return errno;
    input->mapped = system_map(input->file, &input->bytes);
    return input->mapped ? 0 : read_stream(input);
}

bool input_intact(const input_file *input)
{
    return !input->mapped || system_map_intact();
}

void input_close(input_file *input)
{
    if (input->mapped)
        system_unmap();
    if (input->file != NULL && input->file != stdin)
        (void)fclose(input->file);
    free(input->copy);
    *input = (input_file){ .file = NULL };
}
