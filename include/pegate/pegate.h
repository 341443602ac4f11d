/* pegate: reads, judges and loads PE/COFF files. This header includes all the others. */
#ifndef PEGATE_H
#define PEGATE_H

#include <pegate/base.h>
#include <pegate/check.h>
#include <pegate/checksum.h>
#include <pegate/constants.h>
#include <pegate/image.h>
#include <pegate/load.h>
#include <pegate/names.h>
#include <pegate/relocations.h>
#include <pegate/sections.h>
#include <pegate/write.h>

#endif
