#compdef pegate
# Written by scripts/generate-docs from pegate --help.
local -a commands=(
  'info:Describe each file on one screen'
  'check:Say whether a profile accepts each file, and which rules it breaks'
  'loaders:Say what EDK2, shim and U-Boot do with an EFI file, and how to mend it'
  'explain:Give a rule'"'"'s meaning, reason and usual fix'
  'dump:Show every structure of each file'
  'map:Write the image as it lies in memory once loaded'
  'checksum:Show the stored and the computed CheckSum'
  'resource:Write one resource to a file'
  'section:Write one section'"'"'s payload to a file'
  'digest:Print each file'"'"'s Authenticode digest'
  'verify:Say whether Secure Boot lets each file run, and why'
  'boot:Say whether a machine boots from an EFI partition, stage by stage'
  'sbat:Show each file'"'"'s SBAT rows, and whether a list revokes it'
)
if (( CURRENT == 2 )); then
  _arguments '-h[show this help; after a command, that command'"'"'s]' '--help[show this help; after a command, that command'"'"'s]' '--version[show the version]' '1: :{_describe command commands}'
  return
fi
shift words
(( CURRENT-- ))
case $words[1] in
  info) _arguments -s -S \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  check) _arguments -s -S \
    '--profile=[judge by spec, windows, uefi, uefi-nx, edk2, shim or u-boot]:P:(spec windows uefi uefi-nx edk2 shim u-boot)' \
    '--machine=[run on ia32, x64, arm, aa64, riscv64 or loongarch64]:M:(ia32 x64 arm aa64 riscv64 loongarch64)' \
    '*--ignore=[do not apply these rules; may be repeated]:RULE,...:_sequence compadd - not-an-image dos-header-missing machine-unknown section-count executable-flag file-flags-obsolete relocs-stripped runtime-driver-fixed optional-header-short optional-header-long directory-count-fit directory-count-max directory-count-min section-alignment-min file-alignment-power file-alignment-range low-alignment-mismatch low-alignment-machine low-alignment-offset image-base-alignment image-size-max image-size-alignment headers-size-table headers-size-alignment win32-version-value loader-flags dll-flags-reserved stack-commit heap-commit subsystem-unknown subsystem-not-efi arm-nx-compat entry-missing entry-not-executable directory-reserved directory-size-reserved directory-outside-image section-gap section-address-alignment virtual-size-zero raw-data-in-headers raw-size-alignment raw-offset-alignment raw-offset-ambiguous section-coff-relocations section-line-numbers section-object-flags section-flags-reserved checksum driver-checksum nx-compat nx-section-alignment nx-writable-code te-image relocation-terminator raw-data-gap raw-data-overlap digest-undefined unsigned-loaded-bytes certificate-table-range certificate-table-overlap certificate-table-not-last certificate-alignment certificate-entry certificate-extra-bytes object-optional-header object-virtual-size object-virtual-address object-symbols-truncated section-order headers-near-end image-size-spare memory-demand fixup-between-sections edk2-machine edk2-five-directories edk2-fixed-address edk2-te-last-section edk2-relocation-page edk2-fixup-type edk2-debug-directory edk2-codeview edk2-codeview-unloaded edk2-pdb-search edk2-resource-directory shim-machine shim-magic shim-header-offset shim-file-alignment shim-raw-offset shim-raw-total shim-certificate-table shim-unreadable shim-discardable shim-uninitialized shim-entry-point shim-reloc-section shim-reloc-missing shim-reloc-offset shim-relocation-block shim-fixup-type shim-fixup-discarded shim-sbat-section shim-sbat-ignored shim-sbat-row u-boot-machine u-boot-headers u-boot-memory u-boot-raw-offset u-boot-directories u-boot-stray-read u-boot-fixup-type raw-data-order relocation-block-alignment headers-gap magic-machine arm-dynamic-base arm-relocs-stripped arm-relocations-empty subsystem-version section-empty security-cookie table-unreadable table-size export-name-order exception-order exception-range load-config-size guard-table-order guard-table-entry resource-order resource-name-count kernel-section-repeated nx-inner-kernel kernel-truncated kernel-not-pe kernel-rejected kernel-machine sbat-after-nul sbat-generation sbat-columns sbat-component efi-imports efi-tls efi-managed edk2-code-writable edk2-code-flag edk2-debug-flags shim-section-page nx-image-base kernel-missing kernel-image-version kernel-relocations kernel-raw-size sbat-repeated edk2-debug-size' \
    '--strict[reject a file for a warning too]' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--sarif[print one SARIF 2.1.0 log for all the files]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  loaders) _arguments -s -S \
    '--machine=[run on ia32, x64, arm, aa64, riscv64 or loongarch64]:M:(ia32 x64 arm aa64 riscv64 loongarch64)' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  explain) _arguments -s -S \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '1:RULE:(not-an-image dos-header-missing machine-unknown section-count executable-flag file-flags-obsolete relocs-stripped runtime-driver-fixed optional-header-unusable optional-header-short optional-header-long directory-count-fit directory-count-max directory-count-min section-alignment-power section-alignment-min file-alignment-power file-alignment-range low-alignment-mismatch low-alignment-machine low-alignment-offset image-base-alignment image-base-overflow image-size-overflow image-size-max image-size-alignment image-size-headers image-size-sections headers-truncated headers-size-table headers-size-alignment win32-version-value loader-flags dll-flags-reserved stack-commit heap-commit subsystem-unknown subsystem-not-efi arm-nx-compat entry-outside-image entry-missing entry-not-executable directory-reserved directory-size-reserved directory-outside-image section-in-headers section-overlap section-gap section-address-alignment virtual-size-zero raw-data-truncated raw-offset-outside-file raw-data-in-headers raw-size-alignment raw-offset-alignment raw-offset-ambiguous section-coff-relocations section-line-numbers section-object-flags section-flags-reserved checksum driver-checksum nx-compat nx-section-alignment nx-writable-code te-image te-base-of-code te-raw-offset relocation-table relocation-block relocation-type relocation-machine relocation-pair relocation-target relocation-protected relocation-terminator raw-data-gap raw-data-overlap digest-undefined unsigned-loaded-bytes certificate-table-range certificate-table-overlap certificate-table-not-last certificate-alignment certificate-entry certificate-extra-bytes object-optional-header object-virtual-size object-virtual-address object-symbols-truncated image-base-over-lfanew section-order machine-mismatch headers-near-end image-size-spare memory-demand fixup-between-sections edk2-machine edk2-five-directories edk2-fixed-address edk2-te-last-section edk2-relocation-page edk2-fixup-type edk2-debug-directory edk2-codeview edk2-codeview-unloaded edk2-pdb-search edk2-resource-directory shim-machine shim-magic shim-header-offset shim-file-alignment shim-raw-offset shim-raw-total shim-certificate-table shim-unreadable shim-discardable shim-uninitialized shim-entry-point shim-reloc-section shim-reloc-missing shim-reloc-offset shim-relocation-block shim-fixup-type shim-fixup-discarded shim-sbat-section shim-sbat-ignored shim-sbat-row u-boot-machine u-boot-headers u-boot-memory u-boot-raw-offset u-boot-directories u-boot-stray-read u-boot-fixup-type raw-data-order relocation-block-alignment headers-gap magic-machine arm-dynamic-base arm-relocs-stripped arm-relocations-empty subsystem-version section-empty security-cookie table-unreadable table-size export-name-order exception-order exception-range load-config-size guard-table-order guard-table-entry resource-order resource-name-count kernel-section-repeated nx-inner-kernel kernel-truncated kernel-not-pe kernel-rejected kernel-machine sbat-after-nul sbat-generation sbat-columns sbat-component efi-imports efi-tls efi-managed edk2-code-writable edk2-code-flag edk2-debug-flags shim-section-page nx-image-base kernel-missing kernel-image-version kernel-relocations kernel-raw-size sbat-repeated edk2-debug-size)' ;;
  dump) _arguments -s -S \
    '--only=[read and show only these keys]:KEY,...:_sequence compadd - format dos_header file_header optional_header data_directories sections base_relocations exports imports delay_imports bound_imports iat resources version_info manifest exceptions hybrid_exceptions debug tls load_config dynamic_relocations architecture global_pointer certificates clr rich_header overlay symbols short_import anonymous_object members' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  map) _arguments -s -S \
    '-o+[the file to write; - is standard output]:OUT:_files' \
    '--output=[the file to write; - is standard output]:OUT:_files' \
    '--profile=[judge by spec, windows, uefi, uefi-nx, edk2, shim or u-boot]:P:(spec windows uefi uefi-nx edk2 shim u-boot)' \
    '--base=[the load address (default: the image'"'"'s own)]:ADDR: ' \
    '--max-size=[refuse a larger image (default: 1G)]:SIZE: ' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    1:FILE:_files ;;
  checksum) _arguments -s -S \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  resource) _arguments -s -S \
    '-o+[the file to write; - is standard output]:OUT:_files' \
    '--output=[the file to write; - is standard output]:OUT:_files' \
    '--type=[the resource'"'"'s type]:TYPE: ' \
    '--name=[the resource'"'"'s or section'"'"'s name]:NAME: ' \
    '--language=[the resource'"'"'s language]:ID: ' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    1:FILE:_files ;;
  section) _arguments -s -S \
    '-o+[the file to write; - is standard output]:OUT:_files' \
    '--output=[the file to write; - is standard output]:OUT:_files' \
    '--name=[the resource'"'"'s or section'"'"'s name]:NAME: ' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    1:FILE:_files ;;
  digest) _arguments -s -S \
    '--hash=[sha1, sha256 (the default), sha384 or sha512]:H:(sha1 sha256 sha384 sha512)' \
    '--pad[pad an unsigned file to 8 bytes first, as signers do]' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  verify) _arguments -s -S \
    '*--db=[certificates and hashes that admit; may be repeated]:FILE:_files' \
    '--trust=[another name for --db]:CERT:_files' \
    '*--dbx=[certificates and hashes that deny; may be repeated]:FILE:_files' \
    '*--efivars=[a machine'"'"'s variables, or its store; may be repeated]:DIR|FILE: ' \
    '--shim=[judge as that shim judges its second stage]:FILE:_files' \
    '*--level=[an SBAT level, or a shim with one; may be repeated]:FILE:_files' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
  boot) _arguments -s -S \
    '--machine=[run on ia32, x64, arm, aa64, riscv64 or loongarch64]:M:(ia32 x64 arm aa64 riscv64 loongarch64)' \
    '*--db=[certificates and hashes that admit; may be repeated]:FILE:_files' \
    '*--dbx=[certificates and hashes that deny; may be repeated]:FILE:_files' \
    '*--efivars=[a machine'"'"'s variables, or its store; may be repeated]:DIR|FILE: ' \
    '*--kernel=[a kernel that GRUB will load; may be repeated]:FILE:_files' \
    '*--level=[an SBAT level, or a shim with one; may be repeated]:FILE:_files' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '1:ESP_DIR: ' ;;
  sbat) _arguments -s -S \
    '*--level=[an SBAT level, or a shim with one; may be repeated]:FILE:_files' \
    '-r[search directories, skipping what is not PE/COFF]' \
    '--recursive[search directories, skipping what is not PE/COFF]' \
    '--json[print JSON, one object a line]' \
    '-h[show this help]' \
    '--help[show this help]' \
    '*:FILE:_files' ;;
esac
