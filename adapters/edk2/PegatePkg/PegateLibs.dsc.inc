# MdeLibs.dsc.inc includes this, so every platform has a PegateLib.

[LibraryClasses.common.DXE_CORE, LibraryClasses.common.DXE_DRIVER, LibraryClasses.common.UEFI_DRIVER, LibraryClasses.common.UEFI_APPLICATION]
  PegateLib|PegatePkg/Library/PegateLib/DxePegateLib.inf

[LibraryClasses]
  PegateLib|PegatePkg/Library/PegateLib/BasePegateLib.inf
