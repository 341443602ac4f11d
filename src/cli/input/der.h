/* Splits DER into its values, without decoding them. */
#ifndef PEGATE_CLI_INPUT_DER_H
#define PEGATE_CLI_INPUT_DER_H

#include <pegate/pegate.h>

enum {
    DER_SEQUENCE = 0x30,
    DER_SET = 0x31,
    DER_FIRST_OPTION = 0xa0,
    DER_SECOND_OPTION = 0xa1,
    DER_LONG_LENGTH = 0x80, /* with the count of the length's bytes added */
    DER_TWO_BYTE_LENGTH = DER_LONG_LENGTH + 2
};

typedef struct {
    uint8_t tag; /* 0, with both views empty, for what is cut short or states no length */
    pegate_bytes whole, contents;
} der_value;

/* Splits a value off the front of `rest`, or else empties it. */
der_value der_take(pegate_bytes *rest);

static inline der_value der_first(pegate_bytes bytes)
{
    return der_take(&bytes);
}

#endif
