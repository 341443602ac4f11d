# shellcheck shell=bash
# Written by scripts/generate-docs from pegate --help.
_pegate() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices='' listed=''
  COMPREPLY=()
  # bash makes three words of --option=value.
  if [ "$word" = = ]; then
    word=''
  elif [ "$previous" = = ]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  case $COMP_CWORD:${COMP_WORDS[1]}:$previous:$word in
    1:*) choices='info check loaders explain dump map checksum resource section digest verify boot sbat -h --help --version' ;;
    *:*:--profile:*) choices='spec windows uefi uefi-nx edk2 shim u-boot' ;;
    *:*:--machine:*) choices='ia32 x64 arm aa64 riscv64 loongarch64' ;;
    *:*:--ignore:*) choices='not-an-image dos-header-missing machine-unknown section-count executable-flag file-flags-obsolete relocs-stripped runtime-driver-fixed optional-header-short optional-header-long directory-count-fit directory-count-max directory-count-min section-alignment-min file-alignment-power file-alignment-range low-alignment-mismatch low-alignment-machine low-alignment-offset image-base-alignment image-size-max image-size-alignment headers-size-table headers-size-alignment win32-version-value loader-flags dll-flags-reserved stack-commit heap-commit subsystem-unknown subsystem-not-efi arm-nx-compat entry-missing entry-not-executable directory-reserved directory-size-reserved directory-outside-image section-gap section-address-alignment virtual-size-zero raw-data-in-headers raw-size-alignment raw-offset-alignment raw-offset-ambiguous section-coff-relocations section-line-numbers section-object-flags section-flags-reserved checksum driver-checksum nx-compat nx-section-alignment nx-writable-code te-image relocation-terminator raw-data-gap raw-data-overlap digest-undefined unsigned-loaded-bytes certificate-table-range certificate-table-overlap certificate-table-not-last certificate-alignment certificate-entry certificate-extra-bytes object-optional-header object-virtual-size object-virtual-address object-symbols-truncated section-order headers-near-end image-size-spare memory-demand fixup-between-sections edk2-machine edk2-five-directories edk2-fixed-address edk2-te-last-section edk2-relocation-page edk2-fixup-type edk2-debug-directory edk2-codeview edk2-codeview-unloaded edk2-pdb-search edk2-resource-directory shim-machine shim-magic shim-header-offset shim-file-alignment shim-raw-offset shim-raw-total shim-certificate-table shim-unreadable shim-discardable shim-uninitialized shim-entry-point shim-reloc-section shim-reloc-missing shim-reloc-offset shim-relocation-block shim-fixup-type shim-fixup-discarded shim-sbat-section shim-sbat-ignored shim-sbat-row u-boot-machine u-boot-headers u-boot-memory u-boot-raw-offset u-boot-directories u-boot-stray-read u-boot-fixup-type raw-data-order relocation-block-alignment headers-gap magic-machine arm-dynamic-base arm-relocs-stripped arm-relocations-empty subsystem-version section-empty security-cookie table-unreadable table-size export-name-order exception-order exception-range load-config-size guard-table-order guard-table-entry resource-order resource-name-count kernel-section-repeated nx-inner-kernel kernel-truncated kernel-not-pe kernel-rejected kernel-machine sbat-after-nul sbat-generation sbat-columns sbat-component efi-imports efi-tls efi-managed edk2-code-writable edk2-code-flag edk2-debug-flags shim-section-page nx-image-base kernel-missing kernel-image-version kernel-relocations kernel-raw-size sbat-repeated edk2-debug-size' ;;
    *:*:--only:*) choices='format dos_header file_header optional_header data_directories sections base_relocations exports imports delay_imports bound_imports iat resources version_info manifest exceptions hybrid_exceptions debug tls load_config dynamic_relocations architecture global_pointer certificates clr rich_header overlay symbols short_import anonymous_object members' ;;
    *:*:--base:*) choices='' ;;
    *:*:--max-size:*) choices='' ;;
    *:*:--type:*) choices='' ;;
    *:*:--name:*) choices='' ;;
    *:*:--language:*) choices='' ;;
    *:*:--hash:*) choices='sha1 sha256 sha384 sha512' ;;
    *:*:--efivars:*) choices='' ;;
    *:info:*:-*) choices='-r --recursive --json -h --help' ;;
    *:check:*:-*) choices='--profile --machine --ignore --strict -r --recursive --sarif --json -h --help' ;;
    *:loaders:*:-*) choices='--machine -r --recursive --json -h --help' ;;
    *:explain:*:-*) choices='--json -h --help' ;;
    *:dump:*:-*) choices='--only -r --recursive --json -h --help' ;;
    *:map:*:-*) choices='-o --output --profile --base --max-size --json -h --help' ;;
    *:checksum:*:-*) choices='-r --recursive --json -h --help' ;;
    *:resource:*:-*) choices='-o --output --type --name --language --json -h --help' ;;
    *:section:*:-*) choices='-o --output --name --json -h --help' ;;
    *:digest:*:-*) choices='--hash --pad -r --recursive --json -h --help' ;;
    *:verify:*:-*) choices='--db --trust --dbx --efivars --shim --level -r --recursive --json -h --help' ;;
    *:boot:*:-*) choices='--machine --db --dbx --efivars --kernel --level --json -h --help' ;;
    *:sbat:*:-*) choices='--level -r --recursive --json -h --help' ;;
    *:explain:*) choices='not-an-image dos-header-missing machine-unknown section-count executable-flag file-flags-obsolete relocs-stripped runtime-driver-fixed optional-header-unusable optional-header-short optional-header-long directory-count-fit directory-count-max directory-count-min section-alignment-power section-alignment-min file-alignment-power file-alignment-range low-alignment-mismatch low-alignment-machine low-alignment-offset image-base-alignment image-base-overflow image-size-overflow image-size-max image-size-alignment image-size-headers image-size-sections headers-truncated headers-size-table headers-size-alignment win32-version-value loader-flags dll-flags-reserved stack-commit heap-commit subsystem-unknown subsystem-not-efi arm-nx-compat entry-outside-image entry-missing entry-not-executable directory-reserved directory-size-reserved directory-outside-image section-in-headers section-overlap section-gap section-address-alignment virtual-size-zero raw-data-truncated raw-offset-outside-file raw-data-in-headers raw-size-alignment raw-offset-alignment raw-offset-ambiguous section-coff-relocations section-line-numbers section-object-flags section-flags-reserved checksum driver-checksum nx-compat nx-section-alignment nx-writable-code te-image te-base-of-code te-raw-offset relocation-table relocation-block relocation-type relocation-machine relocation-pair relocation-target relocation-protected relocation-terminator raw-data-gap raw-data-overlap digest-undefined unsigned-loaded-bytes certificate-table-range certificate-table-overlap certificate-table-not-last certificate-alignment certificate-entry certificate-extra-bytes object-optional-header object-virtual-size object-virtual-address object-symbols-truncated image-base-over-lfanew section-order machine-mismatch headers-near-end image-size-spare memory-demand fixup-between-sections edk2-machine edk2-five-directories edk2-fixed-address edk2-te-last-section edk2-relocation-page edk2-fixup-type edk2-debug-directory edk2-codeview edk2-codeview-unloaded edk2-pdb-search edk2-resource-directory shim-machine shim-magic shim-header-offset shim-file-alignment shim-raw-offset shim-raw-total shim-certificate-table shim-unreadable shim-discardable shim-uninitialized shim-entry-point shim-reloc-section shim-reloc-missing shim-reloc-offset shim-relocation-block shim-fixup-type shim-fixup-discarded shim-sbat-section shim-sbat-ignored shim-sbat-row u-boot-machine u-boot-headers u-boot-memory u-boot-raw-offset u-boot-directories u-boot-stray-read u-boot-fixup-type raw-data-order relocation-block-alignment headers-gap magic-machine arm-dynamic-base arm-relocs-stripped arm-relocations-empty subsystem-version section-empty security-cookie table-unreadable table-size export-name-order exception-order exception-range load-config-size guard-table-order guard-table-entry resource-order resource-name-count kernel-section-repeated nx-inner-kernel kernel-truncated kernel-not-pe kernel-rejected kernel-machine sbat-after-nul sbat-generation sbat-columns sbat-component efi-imports efi-tls efi-managed edk2-code-writable edk2-code-flag edk2-debug-flags shim-section-page nx-image-base kernel-missing kernel-image-version kernel-relocations kernel-raw-size sbat-repeated edk2-debug-size' ;;
    *) return ;;
  esac
  [[ $word != *,* ]] || listed=${word%,*},
  compopt +o default 2>/dev/null
  local IFS=$' \n'
  # shellcheck disable=SC2207 # the bash of macOS has no mapfile
  COMPREPLY=($(compgen -P "$listed" -W "$choices" -- "${word##*,}"))
}
complete -o default -F _pegate pegate
