/* The digest in an Authenticode signature, found by a path of tags through its DER. */
#include "model/model.h"

typedef struct {
    uint64_t tag;
    view contents, rest; /* both empty, and the tag 0, if the value is not whole */
} value;

static value first_value(const model_file *file, view bytes)
{
    const uint64_t first = number_at(file, bytes.offset + 1, 1);
    const uint64_t digits = first > 0x80 ? first - 0x80 : 0;
    uint64_t length = digits == 0 ? first : 0;

    if (first == 0x80 || digits > 4 || bytes.size < 2 + digits)
        return (value){ .tag = 0 };
    for (uint64_t i = 0; i < digits; i++)
        length = length * 256 + number_at(file, bytes.offset + 2 + i, 1);
    if (2 + digits + length > bytes.size)
        return (value){ .tag = 0 };
    return (value){ number_at(file, bytes.offset, 1),
                    { bytes.offset + 2 + digits, length },
                    after(bytes, 2 + digits + length) };
}

/* `path` has a pair of bytes for each step: '>' enters a value of that tag, and '+' passes one. */
static view follow(const model_file *file, view bytes, const char *path)
{
    for (; *path != '\0'; path += 2) {
        const value next = first_value(file, bytes);

        if (next.tag != (uint8_t)path[1])
            return (view){ 0, 0 };
        bytes = path[0] == '>' ? next.contents : next.rest;
    }
    return bytes;
}

void model_authenticode(const model_file *file, view signature)
{
    /* In the order of pegate_signature_kind, from PEGATE_SIGNATURE_SHA1. */
    static const struct {
        const char *oid;
        uint64_t size;
    } hashes[] = { { "\x2b\x0e\x03\x02\x1a", 20 },
                   { "\x60\x86\x48\x01\x65\x03\x04\x02\x01", 32 },
                   { "\x60\x86\x48\x01\x65\x03\x04\x02\x02", 48 },
                   { "\x60\x86\x48\x01\x65\x03\x04\x02\x03", 64 } };
    const view info = follow(file, signature, ">\x30+\x06>\xa0>\x30+\x02+\x31>\x30");
    const view content = follow(file, info, "+\x06>\xa0>\x30");
    const view oid = follow(file, content, "+\x30>\x30>\x30>\x06");
    const view digest = follow(file, content, "+\x30>\x30+\x30>\x04");
    bool is_sound =
        is_text(file, follow(file, signature, ">\x30>\x06"),
                "\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02") &&
        is_text(file, follow(file, info, ">\x06"), "\x2b\x06\x01\x04\x01\x82\x37\x02\x01\x04") &&
        oid.size != 0 && digest.size != 0 &&
        digest.offset + digest.size == content.offset + content.size;
    uint64_t kind = 0;

    for (size_t i = 0; i < LENGTH_OF(hashes); i++) {
        if (is_text(file, oid, hashes[i].oid)) {
            kind = 2 + i;
            is_sound = is_sound && digest.size == hashes[i].size;
        }
    }
    if (!say_outcome("authenticode", is_sound ? IS_OK : IS_AUTHENTICODE))
        return;
    say("authenticode.kind", kind);
    say_view("authenticode.content", content);
    say_view("authenticode.algorithm", oid);
    say_view("authenticode.digest", digest);
}
