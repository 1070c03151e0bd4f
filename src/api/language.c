#include "language.h"

#include <strings.h>

#include "days/fields.h"
#include "messages/messages.h"

bool language_is_chinese(const char *header_value)
{
    return header_value != NULL && strncasecmp(header_value, "zh", 2) == 0;
}

void reply_in_chinese(Arena *arena, Reply *reply)
{
    if (reply->size == 0 || reply->type == NULL || strstr(reply->type, "json") == NULL)
        return;
    reply->body = messages_in_chinese(arena, reply->body, reply->size);
    reply->size = strlen(reply->body);
}

static json_t *code_of(const Message *message)
{
    return json_string(message->code != NULL ? message->code : "other");
}

void problem_add_codes(Arena *arena, json_t *problem)
{
    Message whole = message_identify(arena, text_field(problem, "detail"));
    json_object_set_new(problem, "detail_code", code_of(&whole));
    FOR_EACH (error, field(problem, "errors")) {
        Message message = message_identify(arena, text_field(error, "detail"));
        json_t *arguments = json_array();
        for (int i = 0; i < message.argument_count; i++)
            json_array_append_new(arguments, json_string(message.arguments[i]));
        json_object_set_new(error, "code", code_of(&message));
        json_object_set_new(error, "arguments", arguments);
    }
}
