#include "cli/input/der.h"

/* The command's one private header of the library's, so that there is one reader of a length. */
#include "core/signing/der.h"

der_value der_take(pegate_bytes *rest)
{
    const pegate_bytes bytes = *rest;
    const der_frame frame = der_frame_of(bytes);
    const uint64_t size = frame.start + frame.length;

    *rest = span_clip(bytes, size, frame.is_whole ? bytes.size : 0);
    if (!frame.is_whole)
        return (der_value){ .tag = 0 };
    return (der_value){ span_u8(bytes, 0),
                        span_slice(bytes, 0, size),
                        { &bytes.data[frame.start], (size_t)frame.length } };
}
