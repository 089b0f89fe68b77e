#include "shell/offers.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/readline.h>

static void add_match(struct offers *offers, const char *word, const char *suffix, bool quotes)
{
    OWNED(text_free) struct text match = { .env = offers->env };
    if (!starts_with(word, offers->typed + offers->settled)) return;

    text_add(&match, offers->typed, offers->settled);
    if (quotes && !rl_completion_quote_character)
        text_add_word(&match, word);
    else
        text_add_printable(&match, word);
    text_add(&match, suffix, strlen(suffix));

    if (words_add(offers->env, &offers->matches, NULL, text_string(&match)) != WEIR_OK)
        words_free(&offers->matches);
}

void offer(struct offers *offers, const char *word)
{
    add_match(offers, word, "", false);
}

void offer_with(struct offers *offers, const char *word, const char *suffix)
{
    add_match(offers, word, suffix, false);
}

void offer_words(struct offers *offers, const char *words)
{
    while (words && *words) {
        char word[OPTION_TEXT_SIZE];
        const size_t length = strcspn(words, " ");

        snprintf(word, sizeof word, "%.*s", (int)length, words);
        if (length) offer(offers, word);
        words += length + strspn(words + length, " ");
    }
}

void offer_vertices(struct offers *offers, const struct vertices *names)
{
    enum { MOST_MATCHES = 2000 };

    for (uint32_t x = 0; x < vertices_count(names) && offers->matches.count < MOST_MATCHES; x++)
        add_match(offers, LABEL(names, x), "", true);

    /* Those that were left out may share no more than what is typed. */
    if (offers->matches.count >= MOST_MATCHES) offer(offers, offers->typed + offers->settled);
}

static void offer_samples(struct offers *offers)
{
    char path[PATH_MAX];
    if (!offers->typed[offers->settled] || !access("samples", F_OK) || !find_samples(path)) return;

    DIR *folder = opendir(path);
    if (!folder) return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        snprintf(path, sizeof path, "samples/%s", entry->d_name);
        if (*entry->d_name != '.') offer(offers, path);
    }
    closedir(folder);
}

void offer_files(struct offers *offers, bool samples_too)
{
    const char *start = offers->typed + offers->settled;
    const size_t others = offers->matches.count;
    char *path;

    /* Readline puts the slash after a folder, and the quotes, only where the path is the word. */
    for (int state = 0; (path = rl_filename_completion_function(start, state)); state++) {
        struct stat file;
        const bool needs_slash = offers->settled && !stat(path, &file) && S_ISDIR(file.st_mode);
        add_match(offers, path, needs_slash ? "/" : "", offers->settled != 0);
        free(path);
    }

    if (samples_too) offer_samples(offers);

    /* Readline would put quotes around an option's `key=` too, which makes it a file's name. */
    rl_filename_completion_desired = !offers->settled && offers->matches.count > others;
}
