// LLVM Object's works.
#include "work.h"

#include <llvm/Object/COFF.h>

using namespace llvm;
using namespace llvm::object;

BENCH_EXPORT bench_work llvm_work_open;
BENCH_EXPORT bench_work llvm_work_walk;

static bool failed(Error error)
{
    return errorToBool(std::move(error));
}

static bool visit_sections(const COFFObjectFile &file, bench_tally *tally)
{
    for (const SectionRef &section : file.sections()) {
        const coff_section *header = file.getCOFFSection(section);
        tally_add(tally, uint64_t{ header->VirtualAddress } + header->SizeOfRawData);
    }
    return true;
}

static bool visit_imports(const COFFObjectFile &file, bench_tally *tally)
{
    for (const ImportDirectoryEntryRef &dll : file.import_directories()) {
        StringRef dll_name;
        uint32_t names = 0;
        if (failed(dll.getName(dll_name)) || failed(dll.getImportLookupTableRVA(names)))
            return false;
        tally_add(tally, dll_name.size());
        for (const auto &symbol : names ? dll.lookup_table_symbols() : dll.imported_symbols()) {
            StringRef name;
            uint16_t ordinal_or_hint = 0;
            if (failed(symbol.getSymbolName(name)) || failed(symbol.getOrdinal(ordinal_or_hint)))
                return false;
            tally_add(tally, ordinal_or_hint + name.size());
        }
    }
    return true;
}

// LLVM lists slots, and searches the whole name table for each one's name.
static bool visit_exports(const COFFObjectFile &file, bench_tally *tally)
{
    for (const ExportDirectoryEntryRef &slot : file.export_directories()) {
        StringRef name, forwarder;
        uint32_t rva = 0;
        bool forwarded = false;
        if (failed(slot.getExportRVA(rva)))
            return false;
        if (rva == 0)
            continue;
        if (failed(slot.getSymbolName(name)) || failed(slot.isForwarder(forwarded)) ||
            (forwarded && failed(slot.getForwardTo(forwarder))))
            return false;
        tally_add(tally, rva + name.size() + forwarder.size());
    }
    return true;
}

static bool visit_relocations(const COFFObjectFile &file, bench_tally *tally)
{
    for (const BaseRelocRef &relocation : file.base_relocs()) {
        uint8_t type = 0;
        uint32_t rva = 0;
        if (failed(relocation.getType(type)) || failed(relocation.getRVA(rva)))
            return false;
        if (type != COFF::IMAGE_REL_BASED_ABSOLUTE)
            tally_add(tally, uint64_t{ rva } + type);
    }
    return true;
}

static std::unique_ptr<COFFObjectFile> open_file(const uint8_t *data, size_t size)
{
    const StringRef bytes(reinterpret_cast<const char *>(data), size);
    auto file = COFFObjectFile::create(MemoryBufferRef(bytes, ""));

    return failed(file.takeError()) ? nullptr : std::move(*file);
}

bool llvm_work_open(const uint8_t *data, size_t size, bench_tally *total)
{
    const auto file = open_file(data, size);

    *total = {};
    return file && visit_sections(*file, total);
}

bool llvm_work_walk(const uint8_t *data, size_t size, bench_tally *total)
{
    const auto file = open_file(data, size);

    *total = {};
    return file && visit_sections(*file, total) && visit_imports(*file, total) &&
           visit_exports(*file, total) && visit_relocations(*file, total);
}
