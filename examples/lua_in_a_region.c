/* Lua in 128 KiB. A script that wants more gets a Lua error, and the program goes on. */
#include <stdio.h>

#include <lauxlib.h>
#include <lualib.h>
#include <tagheap.h>

/* Lua frees by asking for 0 bytes, which tagheap_realloc would take as a shrink. */
static void *allocate(void *heap, void *ptr, size_t old_size, size_t new_size)
{
    (void)old_size;
    if (new_size != 0)
        return tagheap_realloc(heap, ptr, new_size);
    tagheap_free(heap, ptr);
    return NULL;
}

static void run(lua_State *lua, const char *script)
{
    if (luaL_dostring(lua, script))
        printf("error: %s\n", lua_tostring(lua, -1));
}

int main(void)
{
    static unsigned char region[128 * 1024];
    tagheap heap;
    tagheap_init(&heap, region, sizeof region, TAGHEAP_SEGREGATED_FIT);
    lua_State *lua = lua_newstate(allocate, &heap);
    if (lua == NULL)
        return 1;
    luaL_openlibs(lua);
    run(lua, "local t = {} for i = 1, 500 do t[i] = tostring(i * i) end "
             "print(#t .. ' squares, the last ' .. t[#t])");
    run(lua, "local t = {} for i = 1, 1e9 do t[i] = {} end");
    lua_close(lua);

    tagheap_stats stats = tagheap_get_stats(&heap);
    printf("peak %zu bytes; %zu blocks live; %s\n", stats.peak_used_bytes, stats.live_blocks,
           tagheap_status_text(tagheap_check(&heap, NULL)));
    return 0;
}
