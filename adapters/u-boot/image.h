/* What loading, authenticating and measuring share. Each refusal is printed where it is made. */
#ifndef EFI_PEGATE_IMAGE_H
#define EFI_PEGATE_IMAGE_H

#define PEGATE_PORT_HEADER "port.h"
#include "pegate.h"

/* Of a file, and of its image in memory. U-Boot keeps the size of a hashed region in an int. */
enum { EFI_PE_MAX_SIZE = 512 << 20 };

/* These print a refusal, and return false. */
bool efi_pe_refuse(const char *words);
bool efi_pe_refuse_status(pegate_status status, uint32_t offset);

/* Whether a check or a load succeeded. If not, this prints the rule of `finding`, or the status. */
bool efi_pe_accepted(pegate_status status, const pegate_finding *finding);

/* Opens a PE32 or PE32+ file that starts with a DOS header. It applies none of pegate's rules. */
bool efi_pe_open(pegate_image *image, const void *file, size_t size);

#endif
