#include "cli/trust/reasons.h"

const reason_words reason_table[REASON_COUNT] = {
#define REASON(name, id, remedy) { id, remedy },
#include "cli/trust/reasons.def"
#undef REASON
};
