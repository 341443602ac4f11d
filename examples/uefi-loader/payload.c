/* Prints a line through a table of absolute addresses, so only if they were relocated. */
#include <efi.h>

__attribute__((section(".sbat"), used)) const char sbat[] =
    "sbat,1,SBAT Version,sbat,1,none\n"
    "payload," GENERATION ",pegate,payload,1,none\n";

static CHAR16 *volatile words[] = { u"payload: ", u"relocated ", u"and running\r\n" };

EFI_STATUS efi_main(EFI_HANDLE handle, EFI_SYSTEM_TABLE *table);
EFI_STATUS efi_main(EFI_HANDLE handle, EFI_SYSTEM_TABLE *table)
{
    (void)handle;
    for (UINTN i = 0; i < sizeof words / sizeof words[0]; i++)
        table->ConOut->OutputString(table->ConOut, words[i]);
    return EFI_SUCCESS;
}
