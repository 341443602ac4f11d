/* What pegate needs from its surroundings, in the terms of EDK2. */
#ifndef PEGATE_PORT_EDK2_H
#define PEGATE_PORT_EDK2_H

#include <Base.h>

#include <Library/BaseMemoryLib.h>

typedef UINT8 uint8_t;
typedef UINT16 uint16_t;
typedef UINT32 uint32_t;
typedef UINT64 uint64_t;
typedef INT32 int32_t;
typedef UINTN size_t;
typedef UINTN uintptr_t;
typedef _Bool bool;

#define true 1
#define false 0
#define offsetof(type, member) OFFSET_OF(type, member)

#define memcpy(to, from, size) CopyMem(to, from, size)
#define memset(to, value, size) SetMem(to, size, value)
#define memcmp(left, right, size) CompareMem(left, right, size)

#endif
