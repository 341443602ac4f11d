/* Whether Secure Boot lets one image run. Nothing in this folder reads a file or prints. */
#ifndef PEGATE_CLI_TRUST_JUDGE_H
#define PEGATE_CLI_TRUST_JUDGE_H

#include "cli/trust/verdict.h"

/*
 * The image may run only if `denied` is then false. The verdict refers to the image and the ring
 * until it is freed.
 */
void judge_image(file_verdict *verdict, const pegate_image *image, const key_ring *ring,
                 image_role role);

/* Denies a judged kernel image unless its stub can start each kernel inside it. */
void judge_inner_kernels(file_verdict *verdict);

void verdict_free(file_verdict *verdict);

#endif
