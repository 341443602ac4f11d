/* Opening, judging and writing an image, compared with the model. */
#include "areas/areas.h"

FUZZ_HARNESS(IMAGE_AREAS)
