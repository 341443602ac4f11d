/* pegate: reads, judges and loads PE/COFF files. This header includes all the others. */
#ifndef PEGATE_H
#define PEGATE_H

#include <pegate/addresses.h>
#include <pegate/archive.h>
#include <pegate/authenticode.h>
#include <pegate/base.h>
#include <pegate/certificates.h>
#include <pegate/check.h>
#include <pegate/checksum.h>
#include <pegate/clr.h>
#include <pegate/constants.h>
#include <pegate/debug.h>
#include <pegate/digest.h>
#include <pegate/dynamic_relocations.h>
#include <pegate/exceptions.h>
#include <pegate/exports.h>
#include <pegate/image.h>
#include <pegate/imports.h>
#include <pegate/load.h>
#include <pegate/load_config.h>
#include <pegate/names.h>
#include <pegate/object.h>
#include <pegate/overlay.h>
#include <pegate/relocations.h>
#include <pegate/resources.h>
#include <pegate/rich.h>
#include <pegate/sbat.h>
#include <pegate/sections.h>
#include <pegate/signature_lists.h>
#include <pegate/symbols.h>
#include <pegate/tls.h>
#include <pegate/write.h>

#endif
