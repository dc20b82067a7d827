/* A small dialog with a heading, a text and a row of answers. Neither text is markup.
 *
 * libadwaita has none that serves every supported release: AdwAlertDialog came with 1.5, and
 * AdwMessageDialog is deprecated since 1.6 and warns of its own layout under GTK 4.18. */
#pragma once

#include <adwaita.h>

#define JT_TYPE_ALERT (jt_alert_get_type())
G_DECLARE_FINAL_TYPE(JtAlert, jt_alert, JT, ALERT, AdwWindow)

typedef enum {
    JT_ANSWER_PLAIN,
    JT_ANSWER_HARMFUL,
    JT_ANSWER_SUGGESTED,
} JtAnswerStyle;

/* Called once the alert has closed, with the window that it belonged to. It may destroy that. */
typedef void (*JtAnswerFunc)(GtkWindow *window, gpointer data);

/* The answers are given `data`, which is freed with the alert. Both may be NULL. */
JtAlert *jt_alert_new(const char *heading, const char *body, gpointer data,
                      GDestroyNotify free_data);

/* Returns the button. With a NULL `answered` it only closes the alert, as Escape does. Enter
 * chooses the suggested answer, or else the first. */
GtkWidget *jt_alert_add_answer(JtAlert *self, const char *label, JtAnswerStyle style,
                               JtAnswerFunc answered);

/* Puts controls between the text and the answers. */
void jt_alert_set_controls(JtAlert *self, GtkWidget *controls);

/* `parent` is any widget of a window. With NULL the alert stands alone, and keeps the application
 * running. */
void jt_alert_present(JtAlert *self, GtkWidget *parent);
