/*
 * An EFI program that has the firmware load, start and move a runtime driver, and does the same to
 * a copy with pegate. scripts/checks/runtime-move builds it, and reads the numbers that it prints.
 */
#include <efi.h>
#include <pegate/pegate.h>

enum { LARGEST_IMAGE = 0x10000, LARGEST_MAP = 0x8000 };

#define VIRTUAL_OFFSET 0xfffffffe00000000U

__asm__(".data\n.globl driver, driver_end\ndriver: .incbin \"driver.efi\"\ndriver_end:\n.text");
extern uint8_t driver[], driver_end[];

static uint8_t running[LARGEST_IMAGE], rebased[LARGEST_IMAGE], snapshot[64];
static const uint8_t *theirs;
static size_t image_size;
static pegate_image image;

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

/* The 64-bit words of the sections that differ. The firmware leaves gaps and headers alone. */
static uint64_t differences(const uint8_t *ours)
{
    pegate_region_iter iter;
    pegate_region region;
    uint64_t count = 0;

    pegate_region_begin(&iter, &image);
    while (pegate_region_next(&iter, &region) == PEGATE_OK)
        for (uint32_t at = 0; region.section != PEGATE_NO_SECTION && at < region.size; at += 8)
            count += __builtin_memcmp(&ours[region.offset + at], &theirs[region.offset + at],
                                      region.size - at < 8 ? region.size - at : 8) != 0;
    return count;
}

static EFI_STATUS set_virtual_address_map(EFI_HANDLE self, const EFI_SYSTEM_TABLE *system)
{
    static uint64_t words[LARGEST_MAP / 8];
    EFI_MEMORY_DESCRIPTOR *map = (EFI_MEMORY_DESCRIPTOR *)words;
    UINTN size = sizeof words;
    UINTN key;
    UINTN stride;
    UINT32 version;
    EFI_STATUS status = system->BootServices->GetMemoryMap(&size, map, &key, &stride, &version);

    if (status == EFI_SUCCESS)
        status = system->BootServices->ExitBootServices(self, key);
    if (status != EFI_SUCCESS)
        return status;
    for (UINTN at = 0; at < size; at += stride) {
        EFI_MEMORY_DESCRIPTOR *region = (EFI_MEMORY_DESCRIPTOR *)&words[at / 8];
        region->VirtualStart = region->PhysicalStart + VIRTUAL_OFFSET;
    }
    return system->RuntimeServices->SetVirtualAddressMap(size, stride, version, map);
}

static bool load_in_firmware(EFI_HANDLE self, const EFI_BOOT_SERVICES *boot, EFI_HANDLE *handle)
{
    EFI_GUID protocol = EFI_LOADED_IMAGE_PROTOCOL_GUID;
    EFI_LOADED_IMAGE *loaded;

    if (boot->LoadImage(0, self, NULL, driver, (UINTN)(driver_end - driver), handle) != 0 ||
        boot->HandleProtocol(*handle, &protocol, (void **)&loaded) != 0)
        return false;
    theirs = loaded->ImageBase;
    image_size = loaded->ImageSize;
    return image_size <= LARGEST_IMAGE;
}

static bool load_in_pegate(uint64_t *snapshot_size)
{
    pegate_load_result result;

    return pegate_open_image(&image, driver, (size_t)(driver_end - driver)) == PEGATE_OK &&
           pegate_load(&image, PEGATE_PROFILE_UEFI, running, image_size, (uintptr_t)theirs,
                       &result) == PEGATE_OK &&
           pegate_snapshot_take(running, image_size, snapshot, sizeof snapshot, snapshot_size) ==
               PEGATE_OK;
}

/* Stops printing at a step that fails. */
static void compare(EFI_HANDLE self, const EFI_SYSTEM_TABLE *system)
{
    EFI_HANDLE handle;
    uint64_t saved;

    if (!load_in_firmware(self, system->BootServices, &handle) || !load_in_pegate(&saved))
        return;
    put_number(differences(running));
    if (system->BootServices->StartImage(handle, NULL, NULL) != EFI_SUCCESS)
        return;
    put_number(differences(running));
    __builtin_memcpy(running, theirs, image_size);
    __builtin_memcpy(rebased, theirs, image_size);
    if (set_virtual_address_map(self, system) != EFI_SUCCESS)
        return;
    put_number(differences(running));

    const uint64_t address = (uintptr_t)theirs + VIRTUAL_OFFSET;
    if (pegate_rebase_running(running, image_size, address, (pegate_bytes){ snapshot, saved }) !=
            PEGATE_OK ||
        pegate_rebase(rebased, image_size, address) != PEGATE_OK)
        return;
    put_number(differences(running));
    put_number(differences(rebased));
}

EFI_STATUS probe(EFI_HANDLE self, EFI_SYSTEM_TABLE *system)
{
    put("\n@");
    put_number(0); /* so that the line is never empty */
    compare(self, system);
    put(";\n");
    for (;;)
        continue; /* until QEMU is stopped */
}
