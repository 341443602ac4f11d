/*
 * TEMPORARY: inputs on which the library is known to break its contract, so that they are not
 * compared. Delete each condition when its fault is mended.
 */
#ifndef FUZZ_KNOWN_FAULTS_H
#define FUZZ_KNOWN_FAULTS_H

#include "model/walk.h"

/* Where sections overlap, the import and export readers may follow a cached one, not the first. */
static inline bool library_may_follow_a_cached_section(const model_file *file)
{
    for (uint64_t i = 0; i < file->section_count; i++)
        if (section_piece(file, i).size != 0 && section_at(file, i).rva < file->headers_end)
            return true;
    return sections_overlap(file);
}

/* COFF relocations and line numbers are never loaded, yet their pointers are followed in memory. */
static inline bool library_reads_coff_records_from_memory(const model_file *file)
{
    return file->is_mapped;
}

/* pegate_measure counts the SizeOfRawData of a section whose PointerToRawData is 0. */
static inline bool library_measures_data_without_a_pointer(const model_file *file)
{
    const uint64_t end = sections_end(file);

    for (uint64_t i = 0; i < file->section_count; i++)
        if (section_at(file, i).raw_size > end && section_at(file, i).raw_pointer == 0)
            return true;
    return false;
}

/* The second table of functions is read even where pegate_hybrid_machine finds no hybrid. */
static inline bool library_takes_any_machine_for_a_hybrid(const model_file *file)
{
    walk w = start_walk(file, "hybrid metadata");

    return file->format == PE32_PLUS && file->machine != 0x8664 && file->machine != 0xaa64 &&
           config_field_of(&w, CHPE_METADATA).value != 0;
}

/* A string table whose size is 1 to 3 is taken, though it cannot hold that size. */
static inline bool library_takes_a_tiny_string_table(const model_file *file)
{
    const view symbols = symbol_table(file);
    const uint64_t size = number_at(file, symbols.offset + symbols.size, 4);

    return symbols.offset != 0 && size >= 1 && size <= 3;
}

/* The overlay has no symbols if the certificate table lies wholly before them. */
static inline bool library_misses_symbols_after_certificates(const model_file *file)
{
    const directory_entry table = directory_of(file, CERTIFICATES);

    return table.size != 0 && table.rva + table.size <= symbol_table(file).offset;
}

#endif
