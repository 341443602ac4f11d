/* Loads an x64 Windows DLL on x86-64 Linux, binds its import, protects it, and calls its export. */
#include <pegate/pegate.h>

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096, LARGEST_IMAGE = 64 << 20 };

typedef __attribute__((ms_abi)) int plugin_function(int value);

static __attribute__((ms_abi)) void host_print(const char *text)
{
    puts(text);
}

static void require(bool condition, const char *otherwise)
{
    if (!condition) {
        fprintf(stderr, "dll-host: %s\n", otherwise);
        exit(1);
    }
}

static void expect(pegate_status status, pegate_status wanted)
{
    require(status == wanted, pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
}

static bool is_named(pegate_bytes name, const char *text)
{
    return name.size == strlen(text) && memcmp(name.data, text, name.size) == 0;
}

static uint8_t *load(const pegate_image *file)
{
    pegate_needs needs;
    pegate_load_result loaded;

    expect(pegate_load_needs(file, &needs), PEGATE_OK);
    require(file->format == PEGATE_FORMAT_PE32_PLUS && file->machine == PEGATE_MACHINE_AMD64,
            "not an x64 image");
    require(needs.size <= LARGEST_IMAGE && needs.alignment == PAGE_BYTES,
            "too large, or not aligned to pages");
    uint8_t *memory =
        mmap(NULL, needs.size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(memory != MAP_FAILED, "out of memory");
    expect(
        pegate_load(file, PEGATE_PROFILE_WINDOWS, memory, needs.size, (uintptr_t)memory, &loaded),
        PEGATE_OK);
    return memory;
}

static void bind_imports(const pegate_image *module, uint8_t *memory)
{
    const uint64_t address = (uintptr_t)host_print;
    pegate_import_iter iter;
    pegate_import import;
    pegate_import_symbol symbol;
    pegate_bytes slot;

    pegate_import_begin(&iter, module);
    while (pegate_import_next(&iter, &import) == PEGATE_OK) {
        while (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK) {
            require(is_named(import.dll, "host.exe") && is_named(symbol.name, "host_print"),
                    "unknown import");
            /* The file chose this RVA, so prove it before writing there. */
            expect(pegate_rva_read(module, symbol.iat_rva, sizeof address, &slot), PEGATE_OK);
            memcpy(&memory[symbol.iat_rva], &address, sizeof address);
        }
    }
    expect(iter.walk.status, PEGATE_END);
}

static void protect(const pegate_image *file, uint8_t *memory)
{
    pegate_region_iter iter;
    pegate_region region;

    require(mprotect(memory, file->size_of_image, PROT_READ) == 0, "mprotect failed");
    pegate_region_begin(&iter, file);
    while (pegate_region_next(&iter, &region) == PEGATE_OK) {
        const int writable = (region.characteristics & PEGATE_SECTION_WRITE) != 0 ? PROT_WRITE : 0;
        const int executable =
            (region.characteristics & PEGATE_SECTION_EXECUTE) != 0 ? PROT_EXEC : 0;

        require(!writable || !executable, "a section is writable and executable");
        require(mprotect(&memory[region.offset], region.size, PROT_READ | writable | executable) ==
                    0,
                "mprotect failed");
    }
    expect(iter.walk.status, PEGATE_END);
}

int main(int argc, char **argv)
{
    pegate_image file;
    pegate_image module;
    pegate_export symbol;
    pegate_bytes code;

    require(argc == 2, "usage: host PLUGIN.dll");
    const int descriptor = open(argv[1], O_RDONLY);
    const size_t size = (size_t)lseek(descriptor, 0, SEEK_END);
    const void *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    require(data != MAP_FAILED, "cannot read the file");
    expect(pegate_open(&file, data, size), PEGATE_OK);

    uint8_t *memory = load(&file);
    expect(pegate_open_mapped(&module, memory, file.size_of_image), PEGATE_OK);
    bind_imports(&module, memory);
    protect(&file, memory);

    expect(pegate_export_find(&module, "plugin_add", strlen("plugin_add"), &symbol), PEGATE_OK);
    require(!symbol.is_forwarded, "the export is forwarded");
    expect(pegate_rva_read(&module, symbol.rva, 1, &code), PEGATE_OK);
    printf("plugin_add(40) = %d\n", ((plugin_function *)(uintptr_t)code.data)(40));
    return 0;
}
