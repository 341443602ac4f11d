/* The data directories, objects and archives, compared with the model. */
#include "areas/areas.h"

FUZZ_HARNESS(READER_AREAS)
