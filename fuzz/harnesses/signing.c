/* The digest, signatures, SBAT and signature lists, compared with the model. */
#include "areas/areas.h"

FUZZ_HARNESS(SIGNING_AREAS)
