/*
 * The load configuration directory, named `config` because `pegate_load_` means the loader.
 * addresses.h has its SafeSEH and Control Flow Guard tables.
 */
#ifndef PEGATE_LOAD_CONFIG_H
#define PEGATE_LOAD_CONFIG_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_config_id {
#define PEGATE_CONFIG(name, key, offset32, offset64, size) PEGATE_CONFIG_##name,
#include <pegate/load_config.def>
#undef PEGATE_CONFIG
} pegate_config_id;

/*
 * Reads one field. PEGATE_ABSENT, with `field` zeroed, if there is no directory or the structure's
 * own Size does not cover the field. The directory entry's size plays no part.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_config_read(const pegate_image *image,
                                                            pegate_config_id id,
                                                            pegate_field *field);

/* PEGATE_MACHINE_ARM64EC or _ARM64X where hybrid metadata says so; else the header's Machine. */
PEGATE_API PEGATE_MUST_USE uint16_t pegate_hybrid_machine(const pegate_image *image);

PEGATE_END_DECLS

#endif
