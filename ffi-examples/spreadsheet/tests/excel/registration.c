// Excel's rules for the arguments of xlfRegister.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "host.h"

enum { MODULE, PROCEDURE, TYPES, NAME, ARGUMENTS, MACRO_TYPE, CATEGORY, SHORTCUT, HELP_TOPIC, HELP, FIRST_ARGUMENT_HELP };

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

const char *narrow(const XLOPER12 *text, char buffer[static 256]) {
    REQUIRE(text->xltype == xltypeStr, "text was expected, not the type %#lx", text->xltype);
    int units = text->val.str[0];
    int length = WideCharToMultiByte(CP_UTF8, 0, text->val.str + 1, units, buffer, 255, NULL, NULL);
    REQUIRE(length > 0 || units == 0, "a text is longer than 255: %.*ls", units, text->val.str + 1);
    buffer[length] = '\0';
    return buffer;
}

// A1, R1C1, R and C are references, and so no names.
static bool is_reference(const char *name) {
    size_t letters = strspn(name, LETTERS), digits = strspn(name + letters, DIGITS);
    bool is_a1 = letters <= 3 && digits > 0 && name[letters + digits] == '\0';
    return is_a1 || (letters == 1 && strchr("RC", toupper(name[0])));
}

static void read_argument_names(Function *function, char *names) {
    int count = 0;
    for (char *name = strtok(names, ","); name; name = strtok(NULL, ","), count++) {
        REQUIRE(count < function->count, "%s names too many arguments", function->name);
        bool is_optional = function->is_optional[count] = name[0] == '[';
        sscanf(name + is_optional, "%63[^]]", function->arguments[count]);
        REQUIRE(is_optional || count == 0 || !function->is_optional[count - 1], "%s needs %s after an optional argument",
                function->name, name);
    }
    REQUIRE(count == function->count, "%s names too few arguments", function->name);
}

void read_registration(Function *function, int count, XLOPER12 *const arguments[]) {
    char text[256];
    REQUIRE(count > HELP && count <= 255, "xlfRegister was given %d arguments", count);

    const char *name = narrow(arguments[NAME], function->name);
    REQUIRE(isalpha(name[0]) && strspn(name, LETTERS DIGITS "_.") == strlen(name) && !is_reference(name),
            "%s cannot be a name in a sheet", name);

    const XLOPER12 *module = arguments[MODULE];
    REQUIRE(module->xltype == xltypeStr && module->val.str[0] == wcslen(add_in.path) &&
                wcsncmp(module->val.str + 1, add_in.path, module->val.str[0]) == 0,
            "%s is not registered with the add-in's path", name);
    function->procedure = (Procedure)exported(add_in.module, narrow(arguments[PROCEDURE], text));

    // Q is an XLOPER12 with no reference in it. Of the suffixes, only $ (thread-safe) is wanted.
    int values = (int)strspn(narrow(arguments[TYPES], text), "Q");
    function->count = values - 1;
    REQUIRE(strcmp(text + values, "$") == 0 && function->count > 0 && function->count <= MOST_ARGUMENTS,
            "%s has the types %s", name, text);
    narrow(arguments[ARGUMENTS], text);
    read_argument_names(function, text);

    const XLOPER12 *macro_type = arguments[MACRO_TYPE];
    REQUIRE(macro_type->xltype == xltypeNum && macro_type->val.num == 1, "%s is no worksheet function", name);
    REQUIRE(*narrow(arguments[CATEGORY], text), "%s has no category", name);
    REQUIRE(!*narrow(arguments[SHORTCUT], text), "%s has a shortcut, which is for commands", name);
    REQUIRE(!*narrow(arguments[HELP_TOPIC], text) || strchr(text, '!'), "%s has the help topic %s", name, text);

    // The wizard clips the last text, so that one is empty.
    REQUIRE(count == FIRST_ARGUMENT_HELP + function->count + 1 && !*narrow(arguments[count - 1], text),
            "%s does not have help for each argument and then an empty text", name);
    for (int place = HELP; place < count - 1; place++) {
        REQUIRE(*narrow(arguments[place], text), "help text %d of %s is empty", place - HELP, name);
    }
}
