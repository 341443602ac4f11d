#include "cli/output/paragraph.h"
#include "cli/output/escape.h"

enum { LABEL_WIDTH = 11, LINE_WIDTH = 80 };

void out_paragraph(output *out, const char *label, const char *text)
{
    uint64_t line = out_position(out);

    out_format(out, "  %s", label);
    for (size_t at = 0; text[at] != '\0'; at += strspn(&text[at], " ")) {
        const size_t word = strcspn(&text[at], " ");
        if (out_position(out) - line + word >= LINE_WIDTH) {
            out_char(out, '\n');
            line = out_position(out);
        }
        out_pad(out, line + LABEL_WIDTH, 1);
        out_escaped(out, (pegate_bytes){ (const uint8_t *)&text[at], word }, FOR_TERMINAL);
        at += word;
    }
    out_char(out, '\n');
}
