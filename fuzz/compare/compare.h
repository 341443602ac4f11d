/*
 * Comparing the library with the model. There is one way: a model_*() function says its facts, the
 * library's answers go to AGREE() in the same order, and settle() requires that no fact is left.
 */
#ifndef FUZZ_COMPARE_H
#define FUZZ_COMPARE_H

#include "model/rules.h"
#include "support/harness.h"

/* One input, opened in the same way by both sides. */
typedef struct {
    pegate_image image;
    model_file file;
    model_file input; /* all the bytes, even if they do not open */
    pegate_status opened;
} subject;

typedef void comparison(const subject *s);

/* Runs it on the input as a file, and as a loaded image. Does nothing while the input changes. */
void compare(comparison *area, const uint8_t *data, size_t size);
subject open_subject(const uint8_t *data, size_t size, opening how);
model_file as_read_by(const subject *s, pegate_profile profile);

comparison compare_headers, compare_opening, compare_sections, compare_exports, compare_imports,
    compare_resources, compare_provenance, compare_runtime, compare_object, compare_archive,
    compare_signature, compare_sbat, compare_signature_lists, compare_rules, compare_checksum,
    compare_load, compare_firmware, compare_write;

/* Look-ups cost more than iterating, so each walk makes them for only its first items. */
enum { MOST_LOOK_UPS = 12 };

#define AGREE(value) agree(#value, (uint64_t)(value))
#define AGREE_VIEW(s, bytes) agree(#bytes, view_number(view_in(s, bytes)))
#define AGREE_OK(call) agree_ok(#call, call)

/* Loops over an iterator that has begun, comparing each status and how the walk ends. */
#define AGREE_EACH(iter, next, item) while (agree_step(#next, &(iter).walk, next(&(iter), &(item))))

void agree(const char *what, uint64_t value);
bool agree_ok(const char *what, pegate_status status);
bool agree_step(const char *what, const pegate_walk *walk, pegate_status status);
void settle(void);
view view_in(const subject *s, pegate_bytes bytes);

/* Two buffers that start alike, for the library and the model to write to. */
typedef struct {
    uint8_t *library, *model;
    size_t size;
} twins;

/* Copies of `start` or, if that is NULL, filled with a pattern. */
twins make_twins(const uint8_t *start, size_t size);
void agree_twins(const char *what, twins buffers);
void free_twins(twins buffers);

/* Gets each number that the library gave, under the model's name for it. It may be NULL. */
typedef void answer_listener(const char *name, uint64_t value);
void listen_to_answers(answer_listener *listener);

/* Requires that the finding with which the library rejected a file is one of the model's errors. */
void agree_first_error(const breaches *list, model_profile judge, const pegate_finding *finding);

/* What loading and moving have in common. */
enum { LARGEST_COMPARED_IMAGE = 1 << 17 };
void agree_load_result(bool loaded, const pegate_load_result *result);
uint64_t far_address(const subject *s);

#endif
