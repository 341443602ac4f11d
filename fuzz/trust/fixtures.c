#include "trust/fixtures.h"
#include "cli/keys/key_text.h"

#include <libgen.h>
#include <unistd.h>

cli_run *silent_run(void)
{
    static output nowhere;
    static cli_run run;

    if (nowhere.file == NULL)
        out_start(&nowhere, fopen("/dev/null", "w"), false);
    REQUIRE(nowhere.file != NULL);
    run = (cli_run){ .out = &nowhere, .err = &nowhere };
    crypto_start(&run);
    REQUIRE(run.status == EXIT_FINE);
    return &run;
}

const char *fixture_path(const char *name)
{
    static char path[4096];
    char program[2048] = "";

    (void)snprintf(path, sizeof path, "%s/%s.bin", TRUST_CORPUS, name);
    if (access(path, R_OK) != 0 && readlink("/proc/self/exe", program, sizeof program - 1) > 0)
        (void)snprintf(path, sizeof path, "%s/trust/%s.bin", dirname(program), name);
    return path;
}

owned_bytes read_fixture(const char *name)
{
    owned_bytes file;

    REQUIRE(small_file_read(fixture_path(name), SIZE_MAX, &file) == 0);
    return file;
}

bool read_keys(key_store *store, pegate_bytes file)
{
    key_reading reading = { .store = store, .source = "keys" };
    owned_bytes copy;

    REQUIRE(bytes_copy(file, &copy));
    const bool is_accepted = key_read_contents(&reading, &copy);

    REQUIRE(is_accepted == (reading.problem[0] == '\0'));
    free(copy.data);
    return is_accepted;
}
