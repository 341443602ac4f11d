/* pegate's port header for U-Boot, whose own headers have all that is needed. */
#ifndef PEGATE_PORT_U_BOOT_H
#define PEGATE_PORT_U_BOOT_H

#include <linux/stddef.h>
#include <linux/string.h>
#include <linux/types.h>

/* ns16550.h makes `dll` a macro. */
#define PEGATE_DLL_MEMBER dll_name

#endif
