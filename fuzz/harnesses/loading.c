/* Loading and moving an image, compared with the model. */
#include "areas/areas.h"

FUZZ_HARNESS(LOADING_AREAS)
