#ifndef PEGATE_READ_OBJECTS_OBJECT_HEADERS_H
#define PEGATE_READ_OBJECTS_OBJECT_HEADERS_H

#include "core/image/image.h"

/* As pegate_open_image, for objects of every kind and for archives, of less than 4 GiB. */
pegate_status pegate_open_object(pegate_image *image, pegate_bytes bytes);

#endif
