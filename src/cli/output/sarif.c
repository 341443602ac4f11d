/* The objects of a SARIF log. */
#include "cli/output/sarif.h"
#include "cli/system/system.h"

static const char unreadable_id[] = "unreadable-file";
static const char schema_uri[] =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

static void emit_message(emitter *emit, const char *key, const char *text)
{
    emit_object(emit, key);
    emit_begin_string(emit, "text");
    /* Square brackets would make a link, and braces a placeholder. */
    for (const char *rest = text; *rest != '\0';) {
        const size_t plain = strcspn(rest, "[]\\{}");

        out_escaped(emit->out, (pegate_bytes){ (const uint8_t *)rest, plain }, FOR_JSON);
        rest = &rest[plain];
        if (*rest == '\0')
            break;
        char pair[] = { '\\', *rest, '\0' };

        if (*rest == '{' || *rest == '}')
            pair[0] = *rest;
        out_escaped(emit->out, bytes_of(pair), FOR_JSON);
        rest = &rest[1];
    }
    emit_end_string(emit);
    emit_close(emit);
}

static void emit_rule(emitter *emit, const char *id, const char *meaning, const char *reason,
                      const char *fix)
{
    emit_object(emit, NULL);
    emit_string(emit, "id", id);
    emit_message(emit, "shortDescription", meaning);
    emit_message(emit, "fullDescription", reason);
    emit_message(emit, "help", fix);
    emit_close(emit);
}

void sarif_begin(emitter *emit)
{
    char meaning[PEGATE_TEXT_SIZE];

    emit_object(emit, NULL);
    emit_string(emit, "$schema", schema_uri);
    emit_string(emit, "version", "2.1.0");
    emit_list(emit, "runs");
    emit_object(emit, NULL);
    emit_object(emit, "tool");
    emit_object(emit, "driver");
    emit_string(emit, "name", "pegate");
    emit_string(emit, "version", PEGATE_VERSION);
    emit_list(emit, "rules");
    for (uint32_t rule = 0; pegate_name(PEGATE_NAMES_RULE, rule) != NULL; rule++) {
        pegate_rule_text((pegate_rule)rule, meaning);
        emit_rule(emit, pegate_name(PEGATE_NAMES_RULE, rule), meaning,
                  pegate_name(PEGATE_NAMES_RULE_REASON, rule),
                  pegate_name(PEGATE_NAMES_RULE_FIX, rule));
    }
    emit_rule(emit, unreadable_id, "The file: want readable PE/COFF headers",
              "No rule can be applied to a file that cannot be read.", "See the result's message.");
    emit_close(emit);
    emit_close(emit);
    emit_close(emit);
    emit_list(emit, "results");
}

/* An absolute path becomes a file: URI, and any other a relative reference. */
static void out_uri(output *out, const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~";
    const size_t drive = system_drive_length(path);

    if (drive != 0 || system_is_separator(path[0]))
        out_format(out, "file://%s%.*s", drive != 0 ? "/" : "", (int)drive, path);
    for (size_t i = drive; path[i] != '\0'; i++) {
        if (system_is_separator(path[i]))
            out_char(out, '/');
        else if (strchr(plain, path[i]) != NULL)
            out_char(out, path[i]);
        else
            out_format(out, "%%%02X", (unsigned)(uint8_t)path[i]);
    }
}

/* FNV-1a over a C string and its NUL. The prime has 25 bits, so the product does not wrap. */
static uint32_t hash_text(uint32_t hash, const char *text)
{
    for (size_t i = 0; i == 0 || text[i - 1] != '\0'; i++)
        hash = (uint32_t)((uint64_t)(hash ^ (uint8_t)text[i]) * 0x01000193);
    return hash;
}

/* Offsets and values move with each build, so a result is known by its file, rule and turn. */
static void emit_fingerprints(emitter *emit, const char *path, const char *id, uint32_t turn)
{
    static const char *const keys[] = { "primaryLocationLineHash", "pegateFinding/v1" };
    const uint32_t start = 0x811c9dc5;

    emit_object(emit, "partialFingerprints");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        emit_begin_string(emit, keys[i]);
        out_format(emit->out, "%08x%08x:%u", (unsigned)hash_text(start, path),
                   (unsigned)hash_text(start, id), (unsigned)turn);
        emit_end_string(emit);
    }
    emit_close(emit);
}

static void emit_result(emitter *emit, const char *path, const char *id, pegate_severity severity,
                        uint32_t offset, uint32_t turn, const char *message)
{
    emit_object(emit, NULL);
    emit_string(emit, "ruleId", id);
    emit_string(emit, "level", pegate_name(PEGATE_NAMES_SEVERITY, severity));
    emit_message(emit, "message", message);
    emit_fingerprints(emit, path, id, turn);
    emit_list(emit, "locations");
    emit_object(emit, NULL);
    emit_object(emit, "physicalLocation");
    emit_object(emit, "artifactLocation");
    emit_begin_string(emit, "uri");
    out_uri(emit->out, path);
    emit_end_string(emit);
    emit_close(emit);
    emit_object(emit, "region");
    /* A binary has no lines, but code-scanning services show no result without one. */
    emit_decimal(emit, "startLine", 1);
    emit_decimal(emit, "byteOffset", offset);
    emit_close(emit);
    emit_close(emit);
    emit_close(emit);
    emit_close(emit);
    emit_close(emit);
}

void sarif_finding(emitter *emit, const char *path, const pegate_finding *finding, uint32_t turn,
                   const char *message)
{
    emit_result(emit, path, pegate_name(PEGATE_NAMES_RULE, finding->rule), finding->severity,
                finding->offset, turn, message);
}

void sarif_unreadable(emitter *emit, const char *path, uint32_t offset, uint32_t turn,
                      const char *message)
{
    emit_result(emit, path, unreadable_id, PEGATE_SEVERITY_ERROR, offset, turn, message);
}

void sarif_end(emitter *emit, bool successful)
{
    emit_close(emit);
    emit_list(emit, "invocations");
    emit_object(emit, NULL);
    emit_bool(emit, "executionSuccessful", successful);
    while (emit->depth > 0)
        emit_close(emit);
}
