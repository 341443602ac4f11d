/* A DLL with one import, one export, writable data, and a pointer that needs relocating. */
__declspec(dllimport) void host_print(const char *text);

static const char *volatile greeting = "hello from a DLL";
static int total = 2;

__declspec(dllexport) int plugin_add(int value);
__declspec(dllexport) int plugin_add(int value)
{
    host_print(greeting);
    return total += value;
}
