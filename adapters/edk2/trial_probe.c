/*
 * An EFI program that loads each file of its bundle, and prints a line of what the firmware made of
 * it. Then it has the runtime drivers moved. trials.py builds it, and names the numbers.
 */
#include <efi.h>
#include <stddef.h>

enum { LARGEST_IMAGE = 0x40000, LARGEST_MAP = 0x8000, EVENT_WORDS = 24, WORDS_SEARCHED = 40 };
enum { END, LOAD, START, START_AND_MOVE };

/* A multiple of a page, and of nothing larger. */
#define VIRTUAL_OFFSET 0xfffffffe00001000U

typedef struct {
    uint64_t kind, unused, size;
    uint8_t file[];
} request;

/* PE_COFF_LOADER_IMAGE_CONTEXT. The DXE core keeps it shortly after the loaded image protocol. */
typedef struct {
    uint64_t address, size, destination, entry, read, handle, fixups;
    uint32_t alignment, pe_header, debug_entry;
    const uint8_t *codeview, *pdb_name;
    uint64_t size_of_headers;
    uint32_t code_type, data_type, error;
    uint64_t fixups_size;
    uint16_t machine, subsystem;
    uint8_t is_fixed, is_te;
} loader_context;

typedef struct tcg2 {
    void *get_capability;
    EFI_STATUS (*get_log)(struct tcg2 *, uint32_t format, void *first, void *last, void *is_cut);
} tcg2;
typedef struct tcg {
    EFI_STATUS (*status)(struct tcg *, void *capability, uint32_t *flags, void *first, void *last);
} tcg;

static EFI_GUID loaded_image_guid = EFI_LOADED_IMAGE_PROTOCOL_GUID;
static EFI_GUID hii_guid = { 0x6a1ee763, 0xd47a, 0x43b4, "\xaa\xbe\xef\x1d\xe2\xab\x56\xfc" };
static EFI_GUID tcg2_guid = { 0x607f766c, 0x7455, 0x42be, "\x93\x0b\xe4\xd7\x6d\xb2\x72\x0f" };
static EFI_GUID tcg_guid = { 0xf541796d, 0xa62e, 0x4954, "\xa7\x75\x95\x84\xf6\x1b\x9c\xdd" };

__asm__(".data\n.balign 8\n.globl bundle\nbundle: .incbin \"bundle\"\n.text");
extern request bundle;

static const EFI_BOOT_SERVICES *boot;

EFI_STATUS probe(EFI_HANDLE self, EFI_SYSTEM_TABLE *system);

/* To QEMU's debug port, which still works after ExitBootServices. */
static void put(const char *text)
{
    for (size_t i = 0; text[i] != '\0'; i++)
        __asm__ volatile("outb %0, $0xe9" : : "a"(text[i]));
}

static void put_number(uint64_t value)
{
    put(" ");
    for (int32_t shift = 60; shift >= 0; shift -= 4)
        put((const char[]){ "0123456789abcdef"[value >> shift & 15], 0 });
}

static void put_words(const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_number(bytes != NULL ? ((const uint64_t *)bytes)[i] : 0);
}

static const loader_context *context_of(const EFI_LOADED_IMAGE *image)
{
    static const loader_context none;

    for (size_t i = 0; i < WORDS_SEARCHED; i++) {
        const loader_context *context = (const loader_context *)&((const uint64_t *)&image[1])[i];

        if (context->address == (uintptr_t)image->ImageBase && context->size == image->ImageSize)
            return context;
    }
    return &none;
}

static void put_context(const loader_context *context)
{
    put_number(context->size);
    put_number(context->entry - context->address);
    put_number(context->alignment);
    put_number(context->pe_header);
    put_number(context->size_of_headers);
    put_number(context->debug_entry);
    put_number(context->machine);
    put_number(context->subsystem);
    put_number(context->is_te);
    put_number(context->codeview != NULL ? (uintptr_t)context->codeview - context->address : 0);
    put_words(context->pdb_name, 2);
}

/* Of either kind of TPM, or NULL. */
static const void *last_event(void)
{
    tcg2 *newer;
    tcg *older;
    uint8_t unused[64] = { 12 };
    uint32_t flags;
    const void *last = NULL;

    if (boot->LocateProtocol(&tcg2_guid, NULL, (void **)&newer) == EFI_SUCCESS)
        (void)newer->get_log(newer, 2, unused, &last, unused);
    else if (boot->LocateProtocol(&tcg_guid, NULL, (void **)&older) == EFI_SUCCESS)
        (void)older->status(older, unused, &flags, &unused[16], &last);
    return last;
}

static const EFI_LOADED_IMAGE *load(EFI_HANDLE self, request *asked)
{
    EFI_HANDLE handle = NULL;
    EFI_LOADED_IMAGE *image;
    void *hii = NULL;
    const EFI_STATUS status = boot->LoadImage(0, self, NULL, asked->file, asked->size, &handle);

    put_number(status);
    if (status != EFI_SUCCESS ||
        boot->HandleProtocol(handle, &loaded_image_guid, (void **)&image) != EFI_SUCCESS)
        return NULL;
    put_context(context_of(image));
    put_words(boot->HandleProtocol(handle, &hii_guid, &hii) == EFI_SUCCESS ? hii : NULL, 2);
    put_words(last_event(), EVENT_WORDS);
    put_number(asked->kind != LOAD ? boot->StartImage(handle, NULL, NULL) : 0);
    return image;
}

static EFI_STATUS go_virtual(EFI_HANDLE self, const EFI_RUNTIME_SERVICES *runtime)
{
    static uint64_t map[LARGEST_MAP / 8];
    UINTN size = sizeof map;
    UINTN key;
    UINTN stride;
    UINT32 version;

    if (boot->GetMemoryMap(&size, (void *)map, &key, &stride, &version) != EFI_SUCCESS ||
        boot->ExitBootServices(self, key) != EFI_SUCCESS)
        return EFI_ABORTED;
    for (UINTN at = 0; at < size; at += stride) {
        EFI_MEMORY_DESCRIPTOR *region = (EFI_MEMORY_DESCRIPTOR *)&map[at / 8];
        region->VirtualStart = region->PhysicalStart + VIRTUAL_OFFSET;
    }
    return runtime->SetVirtualAddressMap(size, stride, version, (void *)map);
}

/* The status, the words past the first page that changed, and how many of those moved along. */
static void move(EFI_HANDLE self, const EFI_SYSTEM_TABLE *system, const EFI_LOADED_IMAGE *driver)
{
    static uint64_t before[LARGEST_IMAGE / 8];
    const volatile uint64_t *words = driver->ImageBase;
    const size_t count = driver->ImageSize <= LARGEST_IMAGE ? driver->ImageSize / 8 : 0;
    uint64_t changed = 0;
    uint64_t moved = 0;

    for (size_t i = 0; i < count; i++)
        before[i] = words[i];
    put_number(go_virtual(self, system->RuntimeServices));
    for (size_t i = EFI_PAGE_SIZE / 8; i < count; i++) {
        changed += words[i] != before[i];
        moved += words[i] == before[i] + VIRTUAL_OFFSET;
    }
    put_number(changed);
    put_number(moved);
}

EFI_STATUS probe(EFI_HANDLE self, EFI_SYSTEM_TABLE *system)
{
    boot = system->BootServices;
    put("\n");
    for (request *asked = &bundle; asked->kind != END;
         asked = (request *)&asked->file[(asked->size + 7) / 8 * 8]) {
        put("@");
        const EFI_LOADED_IMAGE *image = load(self, asked);

        if (asked->kind == START_AND_MOVE && image != NULL)
            move(self, system, image);
        put(";\n");
    }
    for (;;)
        continue; /* until QEMU is stopped */
}
