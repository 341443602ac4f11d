/* An SBAT revocation list as people type it, copy it from efivarfs, or find it in a shim. */
#ifndef PEGATE_CLI_KEYS_REVOCATION_LIST_H
#define PEGATE_CLI_KEYS_REVOCATION_LIST_H

#include "cli/input/shim_file.h"
#include "cli/input/small_file.h"
#include "cli/run/run.h"

/* Each row of an image is compared with the whole of each list, so all three are limited. Real
 * files have a few rows, and real lists a few hundred bytes. */
enum { LARGEST_REVOCATION_LIST = 1 << 16, MOST_REVOCATION_LISTS = 16, MOST_SBAT_ROWS = 512 };
enum { MOST_BYTES_OF_LISTS = 2 * LARGEST_REVOCATION_LIST };

typedef struct {
    const char *source; /* for messages */
    owned_bytes text;
} revocation_list;

/* Every one of them applies. */
typedef struct {
    revocation_list lists[MOST_REVOCATION_LISTS];
    size_t count;
} revocation_lists;

/* These complain, with the line and the cause, of a list that is empty or does not parse. */
void revocation_list_take(cli_run *run, revocation_lists *all, const char *source,
                          pegate_bytes text);

/* Takes the level of a shim or of a file of revocations, if it has one. */
void revocation_list_take_from_image(cli_run *run, revocation_lists *all, const char *source,
                                     const pegate_image *image, level_choice choice);

/* The file is a list, a variable, an image as above, or a .sbatlevel section. */
void revocation_list_read(cli_run *run, revocation_lists *all, const char *path,
                          level_choice choice);
void revocation_lists_free(revocation_lists *all);

typedef struct {
    pegate_status status; /* as from pegate_sbat_check, or PEGATE_ERR_LIMIT for too many rows */
    pegate_sbat_verdict found;
    const char *source; /* of the list that revokes the image */
} sbat_answer;

/* Only PEGATE_OK means that no list revokes the image. */
sbat_answer revocation_lists_judge(const revocation_lists *all, const pegate_image *image);

/* The error of the file that an answer stands for, unless it is OK, ABSENT or ERR_REVOKED. */
file_error sbat_error(const sbat_answer *answer, const char *where);

/* For an image that passed: warns of rows that would revoke it, but that shim passes over. */
void revocation_lists_warn_of_near_misses(cli_run *run, const revocation_lists *all,
                                          const pegate_image *image);

/* Why an image has no SBAT rows. */
const char *why_no_sbat(const pegate_image *image);

#endif
