#ifndef PEGATE_OPEN_OBJECT_HEADERS_H
#define PEGATE_OPEN_OBJECT_HEADERS_H

#include "core/image.h"

/* As pegate_open_image_headers, for objects of every kind and for archives. */
pegate_status pegate_open_object_headers(pegate_image *image);

#endif
