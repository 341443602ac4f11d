/* The little that the loader needs from UEFI. None of it concerns PE. */
#ifndef EXAMPLE_FIRMWARE_H
#define EXAMPLE_FIRMWARE_H

#include <efi.h>
#include <pegate/pegate.h>

/* Called once the firmware is ready. The machine is switched off when it returns. */
EFI_STATUS run_loader(void);

void print(const char *text);

/* Reads a file of the boot volume into private memory, which is never freed. */
bool read_file(const CHAR16 *path, pegate_bytes *file);

/* Whole pages that may hold code, or NULL. */
uint8_t *allocate_code(size_t size);
void free_code(uint8_t *memory, size_t size);

EFI_STATUS start_image(uint8_t *memory, size_t size, uint64_t entry_address);

#endif
