#ifndef PEGATE_LOAD_REGIONS_H
#define PEGATE_LOAD_REGIONS_H

#include "core/part.h"

#include <pegate/load.h>

/* pegate_region_next, with the file's side of each region too. */
pegate_status pegate_region_next_part(pegate_walk *walk, image_part *part);

#endif
