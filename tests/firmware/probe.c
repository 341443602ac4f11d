/*
 * An EFI program that carries out the requests in its bundle, and prints a line for each. It hands
 * files to LoadImage, or with THROUGH_SHIM to shim's loader, and never starts one.
 * scripts/lib/firmware.py builds it, writes the bundle and reads the lines.
 */
#include <stdint.h>

typedef uint64_t status;
typedef struct {
    uint32_t words[4];
} guid;

/* Only the members that are used have their types. The UEFI specification has the others. */
typedef struct {
    void *before_allocate_pages[5];
    status (*allocate_pages)(uint64_t how, uint64_t type, uint64_t pages, uint64_t **memory);
    status (*free_pages)(uint64_t *memory, uint64_t pages);
    void *before_handle_protocol[12];
    status (*handle_protocol)(void *handle, const guid *protocol, void *interface);
    void *before_load_image[5];
    struct image_loader {
        status (*load)(uint64_t policy, void *parent, void *path, const void *file, uint64_t size,
                       void **image);
        void *start, *exit;
        status (*unload)(void *image);
    } loader; /* shim's protocol has the same four functions */
    void *before_set_watchdog[3];
    status (*set_watchdog)(uint64_t seconds, uint64_t code, uint64_t size, void *data);
    void *before_locate_protocol[7];
    status (*locate_protocol)(const guid *protocol, void *registration, void *interface);
    void *before_crc32[2];
    status (*crc32)(const void *data, uint64_t size, uint32_t *crc);
} boot_services;

typedef struct {
    void *before_set_variable[11];
    status (*set_variable)(const void *name, const guid *vendor, uint64_t attributes, uint64_t size,
                           const void *data);
} runtime_services;

typedef struct {
    void *before_runtime[11];
    runtime_services *runtime;
    boot_services *boot;
} system_table;

typedef struct {
    void *before_base[8];
    const uint8_t *base;
    uint64_t size;
} loaded_image;

/* Its details and then its data follow, each padded to 8 bytes. */
typedef struct {
    uint64_t kind, details_size, data_size;
    uint8_t rest[];
} request;

/* The details of a load are ranges of the image to report, and those of a variable are these. */
enum { REQUEST_END, REQUEST_LOAD, REQUEST_VARIABLE };
typedef struct {
    uint32_t offset, size;
} range;
typedef struct {
    guid vendor;
    uint64_t attributes;
    uint16_t name[];
} variable;

enum { SOILED_PAGES = 16, WORDS_IN_A_PAGE = 512, LOADER_CODE = 1, BOOT_SERVICES_CODE = 3 };

static const guid loaded_image_guid = { { 0x5b1b31a1, 0x11d29562, 0xa0003f8e, 0x3b7269c9 } };
static const guid shim_loader_guid = { { 0x1f492041, 0x4e59fadb, 0xaf7c579e, 0xab553ae7 } };

__asm__(".data\n.balign 8\n.globl bundle\nbundle: .incbin \"bundle\"\n.text");
extern const request bundle;

/* Under Secure Boot, shim starts nothing that lacks this. */
__attribute__((section(".sbat"), used)) const char sbat[] = "sbat,1,SBAT Version,sbat,1,none\n";

status probe(void *self, const system_table *system);

/* To QEMU's debug port on a PC, and to the serial port of its Arm board. */
static void put(char character)
{
#ifdef __x86_64__
    __asm__ volatile("outb %0, $0xe9" : : "a"(character));
#else
    *(volatile char *)0x09000000 = character;
#endif
}

static void put_number(uint64_t value)
{
    int32_t shift = 60;

    while (shift > 0 && value >> shift == 0)
        shift -= 4;
    put(' ');
    for (; shift >= 0; shift -= 4)
        put("0123456789abcdef"[value >> shift & 15]);
}

/* Fills the pages that the next image is likely to get, so that what a loader leaves out shows. */
static void soil_memory(const boot_services *boot, uint64_t type)
{
    uint64_t *memory = 0;

    if (boot->allocate_pages(0, type, SOILED_PAGES, &memory) != 0)
        return;
    for (uint32_t i = 0; i < SOILED_PAGES * WORDS_IN_A_PAGE; i++)
        ((volatile uint64_t *)memory)[i] = 0xa5a5a5a5a5a5a5a5;
    (void)boot->free_pages(memory, SOILED_PAGES);
}

/* The image's address, and the CRC of each range. */
static void put_image(const boot_services *boot, void *handle, const range *ranges, uint64_t count)
{
    const loaded_image *image = 0;

    if (boot->handle_protocol(handle, &loaded_image_guid, &image) != 0)
        return;
    put_number((uint64_t)image->base);
    for (uint64_t i = 0; i < count; i++) {
        uint32_t crc = 0;

        if ((uint64_t)ranges[i].offset + ranges[i].size <= image->size)
            (void)boot->crc32(&image->base[ranges[i].offset], ranges[i].size, &crc);
        put_number(crc);
    }
}

static const uint8_t *data_of(const request *asked)
{
    return &asked->rest[(asked->details_size + 7) / 8 * 8];
}

static void load(const boot_services *boot, const struct image_loader *loader, void *self,
                 const request *asked)
{
    void *handle = 0;

    soil_memory(boot, LOADER_CODE);
    soil_memory(boot, BOOT_SERVICES_CODE);
    const status result = loader->load(0, self, 0, data_of(asked), asked->data_size, &handle);
    put_number(result);
    if (result == 0) {
        put_image(boot, handle, (const range *)asked->rest, asked->details_size / sizeof(range));
        (void)loader->unload(handle);
    }
}

static void set_variable(const runtime_services *runtime, const request *asked)
{
    const variable *details = (const variable *)asked->rest;

    put_number(runtime->set_variable(details->name, &details->vendor, details->attributes,
                                     asked->data_size, data_of(asked)));
}

status probe(void *self, const system_table *system)
{
    const struct image_loader *loader = &system->boot->loader;

    (void)system->boot->set_watchdog(0, 0, 0, 0);
    if (THROUGH_SHIM && system->boot->locate_protocol(&shim_loader_guid, 0, &loader) != 0)
        return 1;
    put('\n');
    for (const request *asked = &bundle; asked->kind != REQUEST_END;
         asked = (const request *)&data_of(asked)[(asked->data_size + 7) / 8 * 8]) {
        put('@');
        if (asked->kind == REQUEST_LOAD)
            load(system->boot, loader, self, asked);
        else
            set_variable(system->runtime, asked);
        put(';');
        put('\n');
    }
    for (;;)
        continue; /* until QEMU is stopped */
}
