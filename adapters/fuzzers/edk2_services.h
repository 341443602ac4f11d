/* Stand-ins for EDK2's libraries. For edk2.c only. */
#include <Library/BaseCryptLib.h>

VOID *EFIAPI CopyMem(VOID *To, CONST VOID *From, UINTN Size)
{
    return Size != 0 ? __builtin_memmove(To, From, Size) : To;
}

VOID *EFIAPI SetMem(VOID *To, UINTN Size, UINT8 Value)
{
    return __builtin_memset(To, Value, Size);
}

INTN EFIAPI CompareMem(CONST VOID *Left, CONST VOID *Right, UINTN Size)
{
    return __builtin_memcmp(Left, Right, Size);
}

VOID *EFIAPI ScanMem8(CONST VOID *Bytes, UINTN Size, UINT8 Value)
{
    return __builtin_memchr(Bytes, Value, Size);
}

UINT32 EFIAPI WriteUnaligned32(UINT32 *To, UINT32 Value)
{
    CopyMem(To, &Value, sizeof Value);
    return Value;
}

UINTN EFIAPI AsciiSPrint(CHAR8 *Line, UINTN Size, CONST CHAR8 *Format, ...)
{
    return Line[0] = 0;
}

VOID EFIAPI PeCoffLoaderRelocateImageExtraAction(CONTEXT *Context)
{
    if (Context->PdbPointer != NULL)
        host_read(Context->PdbPointer, __builtin_strlen(Context->PdbPointer));
}

VOID EFIAPI PeCoffLoaderUnloadImageExtraAction(CONTEXT *Context)
{
}

BOOLEAN EFIAPI DebugCodeEnabled(VOID)
{
    return FALSE;
}

STATIC UINTN mRefusals;

VOID PegatePrint(CONST CHAR8 *Line)
{
    mRefusals++;
}

VOID *PegateAllocate(UINTN Size)
{
    return host_allocate(Size, 1);
}

VOID PegateFree(VOID *Memory)
{
    host_free(Memory);
}

STATIC BOOLEAN Reads(CONST VOID *Bytes, UINTN Size)
{
    host_read(Bytes, Size);
    return !host_once_in(64);
}

/* clang-format off */
VOID *EFIAPI ZeroMem(VOID *To, UINTN Size) { return SetMem(To, Size, 0); }
VOID *EFIAPI AllocatePool(UINTN Size) { return host_allocate(Size, 8); }
VOID *EFIAPI AllocateZeroPool(UINTN Size) { VOID *Memory = AllocatePool(Size); return Memory != NULL ? ZeroMem(Memory, Size) : NULL; }
VOID EFIAPI FreePool(VOID *Memory) { REQUIRE(Memory != NULL); host_free(Memory); }

/* These read all that they are given, and now and then fail. SHA-1 stands for every hash. */
UINTN EFIAPI Sha1GetContextSize(VOID) { return 1; }
BOOLEAN EFIAPI Sha1Init(VOID *Context) { return Reads(ZeroMem(Context, 1), 1); }
BOOLEAN EFIAPI Sha1Update(VOID *Context, CONST VOID *Data, UINTN Size) { return Reads(Context, 1) && Reads(Data, Size); }
BOOLEAN EFIAPI Sha1Final(VOID *Context, UINT8 *Hash) { return Reads(ZeroMem(Hash, SHA1_DIGEST_SIZE), 1); }
BOOLEAN EFIAPI Pkcs7Verify(CONST UINT8 *Signature, UINTN Size, CONST UINT8 *Trusted, UINTN TrustedSize, CONST UINT8 *Content, UINTN ContentSize)
{ return Reads(Signature, Size) && Reads(Content, ContentSize); }
/* clang-format on */
