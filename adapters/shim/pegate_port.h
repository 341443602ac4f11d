/* pegate's port to shim. It does not include shim.h, so shim.h may include pegate.h. */
#ifndef PEGATE_PORT_SHIM_H
#define PEGATE_PORT_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* gnu-efi defines memcpy and memset, but no memcmp. Cryptlib's headers map it in the same way. */
#if !defined(SHIM_H_) && !defined(memcmp)
#include <efi.h>
#include <efilib.h>
#define memcmp(buf1, buf2, count) (int)(CompareMem(buf1, buf2, (UINTN)(count)))
#endif

#endif
