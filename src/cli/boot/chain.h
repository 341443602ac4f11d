/* A boot, as it is followed: the stages so far, and what cannot be known about it. */
#ifndef PEGATE_CLI_BOOT_CHAIN_H
#define PEGATE_CLI_BOOT_CHAIN_H

#include "cli/input/boot_entry.h"
#include "cli/trust/judge.h"

/* A real boot has a handful. */
enum { MOST_STAGES = 256, MOST_SIGNERS_SHOWN = 4 };

/* What a boot may spend in all, since its entries can name one file or folder again and again. */
typedef enum { WORK_MEBIBYTES, WORK_CERTIFICATES, WORK_NAMES, WORK_COUNT } boot_work;

typedef enum {
    OUTCOME_BOOTS,
    OUTCOME_MOVES_ON, /* the firmware tries its next entry */
    OUTCOME_STOPS,    /* the machine waits, or powers off, or it cannot be told that it does not */
    OUTCOME_FALLBACK  /* shim has started its fallback program */
} boot_outcome;

typedef enum {
    DOUBT_PARTITION,
    DOUBT_OTHER_DEVICE,
    DOUBT_SHELL,
    DOUBT_ONCE,
    DOUBT_LAST_BOOT,
    DOUBT_MOK_MIRROR,
    DOUBT_MOK_REQUEST,
    DOUBT_UNKNOWN_STAGE,
    DOUBT_GRUB_KERNEL,
    DOUBT_LOADER_ENTRIES,
    DOUBT_COUNT
} boot_doubt;

typedef struct {
    const char *name; /* a stable id, such as "second-stage" */
    const char *file;
    const char *judge;
    char boot_entry[16]; /* such as "Boot0001", or empty */
    bool passes;
    bool is_surely_refused; /* by every firmware, if that is its judge */
    reason_code code;
    char reason[REASON_SIZE];
    const char *source; /* as in a verdict */
    const char *list;   /* with `entry`: what decided, if an entry did */
    key_entry entry;
    crypto_certificate *signers[MOST_SIGNERS_SHOWN];
} boot_stage;

typedef struct {
    cli_run *run;
    key_ring *ring;
    const char *partition; /* the folder */
    uint16_t machine;
    char boot_entry[16]; /* the one that is being followed */
    boot_stage stages[MOST_STAGES];
    size_t count;
    bool doubts[DOUBT_COUNT];
    size_t spent[WORK_COUNT];
    path_stack paths; /* that stages and the ring refer to */
} boot_chain;

/* A file that a stage reads. */
typedef struct {
    const char *path;
    owned_bytes file; /* for the caller to free */
    pegate_image image;
    pegate_status status; /* of opening it */
} boot_file;

/* After a complaint nothing more is known, and every step ends at once. */
static inline bool chain_is_sound(const boot_chain *chain)
{
    return chain->run->status != EXIT_TROUBLE;
}

/* Adds a stage that does not pass, for a reason that is not a verdict. */
PRINTF_LIKE(6)
void chain_refuse(boot_chain *chain, const char *name, const char *file, const char *judge,
                  reason_code code, const char *format, ...);

/* Complains once the boot has passed its limit for that kind of work. */
void chain_spend(boot_chain *chain, boot_work kind, size_t amount);

/* Complains, and returns false, if the file cannot be read. */
bool chain_read(boot_chain *chain, const char *path, boot_file *file);

/* Judges a file that has been read, adds it as a stage, and returns that. */
const boot_stage *chain_judge(boot_chain *chain, const char *name, const boot_file *file,
                              image_role role);

/* Reads and judges a file, and returns whether it passes. */
bool chain_admits(boot_chain *chain, const char *name, const char *path, image_role role);

void chain_free(boot_chain *chain);

#endif
