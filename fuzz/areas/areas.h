/*
 * Each file of this folder exercises one area of the library, and passes every answer to see*().
 * Areas that share their code share a harness. Listing a function here is also what declares it.
 */
#ifndef FUZZ_AREAS_H
#define FUZZ_AREAS_H

#include "support/harness.h"

#define IMAGE_AREAS fuzz_headers, fuzz_sections, fuzz_write, fuzz_check, fuzz_names, fuzz_arguments
#define LOADING_AREAS fuzz_load, fuzz_firmware, fuzz_spans
#define SIGNING_AREAS fuzz_signature, fuzz_sbat, fuzz_signature_lists
#define READER_AREAS                                                                               \
    fuzz_exports, fuzz_imports, fuzz_resources, fuzz_runtime, fuzz_provenance, fuzz_object,        \
        fuzz_archive, fuzz_scan
#define ALL_AREAS IMAGE_AREAS, LOADING_AREAS, SIGNING_AREAS, READER_AREAS

fuzz_area ALL_AREAS;

#endif
