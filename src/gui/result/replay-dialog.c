#include "gui/result/replay-dialog.h"

#include "gui/dialog.h"
#include "gui/help/help-window.h"
#include "gui/result/calculation-view.h"
#include "gui/result/plot-view.h"
#include "gui/widgets.h"

enum {
    PLOT_WIDTH = 460,
    MILLISECONDS_A_STEP = 1200,
};

#define JT_TYPE_REPLAY_DIALOG (jt_replay_dialog_get_type())
G_DECLARE_FINAL_TYPE(JtReplayDialog, jt_replay_dialog, JT, REPLAY_DIALOG, AdwWindow)

struct _JtReplayDialog {
    AdwWindow parent;
    JtSession *session;
    JtResult *result;
    const JtReplay *replay;
    guint step;
    guint timer;
    AdwWindowTitle *title;
    GtkWidget *play;
    GtkWidget *cards;
    GtkWidget *figure;
    GtkWidget *calculation;
};

G_DEFINE_FINAL_TYPE(JtReplayDialog, jt_replay_dialog, ADW_TYPE_WINDOW)

static void show_step(JtReplayDialog *self)
{
    const JtReplay *replay = self->replay;
    const JtReplayStep *step = jt_replay_step(replay, self->step);
    g_autofree char *place =
        g_strdup_printf(_("Step %u of the first %u: %s"), self->step + 1, replay->steps->len,
                        (const char *)replay->cards->pdata[step->card]);
    adw_window_title_set_subtitle(self->title, place);
    guint card = 0;
    for (GtkWidget *chip = gtk_widget_get_first_child(self->cards); chip != NULL;
         chip = gtk_widget_get_next_sibling(chip))
        jt_set_class(chip, "current", card++ == step->card);
    g_autoptr(JtCalculation) calculation = jt_calculation_new(replay, self->step);
    jt_calculation_view_show(JT_CALCULATION_VIEW(self->calculation), calculation);
    g_autoptr(JtPlot) plot = jt_replay_plot(replay, self->step);
    g_free(jt_take_focus_name(self->figure));
    jt_remove_children(self->figure);
    jt_append(self->figure, jt_plot_view_new(self->session, plot));
    jt_append(self->figure, jt_paragraph_new(plot->description, "dim-label caption"));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "replay.back", self->step > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "replay.forward",
                                  self->step + 1 < replay->steps->len);
}

static void show_play_button(JtReplayDialog *self)
{
    const char *label = self->timer != 0 ? _("Pause") : _("Play");
    gtk_button_set_icon_name(GTK_BUTTON(self->play), self->timer != 0
                                                         ? "media-playback-pause-symbolic"
                                                         : "media-playback-start-symbolic");
    jt_set_tooltip(self->play, label);
    jt_set_accessible_label(self->play, label);
}

static void pause_playing(JtReplayDialog *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    show_play_button(self);
}

static gboolean on_tick(gpointer dialog)
{
    JtReplayDialog *self = dialog;
    self->step++;
    show_step(self);
    if (self->step + 1 == self->replay->steps->len)
        pause_playing(self);
    return G_SOURCE_CONTINUE;
}

static void play(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtReplayDialog *self = JT_REPLAY_DIALOG(widget);
    if (self->timer != 0) {
        pause_playing(self);
        return;
    }
    if (self->step + 1 == self->replay->steps->len)
        self->step = 0;
    self->timer = g_timeout_add(MILLISECONDS_A_STEP, on_tick, self);
    show_play_button(self);
    show_step(self);
}

static void move(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtReplayDialog *self = JT_REPLAY_DIALOG(widget);
    pause_playing(self);
    self->step = g_str_equal(action, "replay.forward") ? self->step + 1 : self->step - 1;
    show_step(self);
}

static void jt_replay_dialog_dispose(GObject *object)
{
    JtReplayDialog *self = JT_REPLAY_DIALOG(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->result, jt_result_unref);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(jt_replay_dialog_parent_class)->dispose(object);
}

static void jt_replay_dialog_class_init(JtReplayDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_replay_dialog_dispose;
    gtk_widget_class_install_action(widget_class, "replay.back", NULL, move);
    gtk_widget_class_install_action(widget_class, "replay.forward", NULL, move);
    gtk_widget_class_install_action(widget_class, "replay.play", NULL, play);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void jt_replay_dialog_init(JtReplayDialog *self)
{
    g_object_set(self, "title", _("Step Through"), "modal", TRUE, "default-width", 980,
                 "default-height", 700, "width-request", 640, NULL);
}

static GtkWidget *new_header(JtReplayDialog *self)
{
    self->title = ADW_WINDOW_TITLE(adw_window_title_new(self->replay->method, ""));
    AdwHeaderBar *header = g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", self->title, NULL);
    self->play =
        jt_icon_button_new("media-playback-start-symbolic", _("Play"), "replay.play", NULL);
    adw_header_bar_pack_start(
        header, jt_icon_button_new("go-previous-symbolic", _("Step Back"), "replay.back", NULL));
    adw_header_bar_pack_start(header, self->play);
    adw_header_bar_pack_start(
        header, jt_icon_button_new("go-next-symbolic", _("Step Forward"), "replay.forward", NULL));
    return GTK_WIDGET(header);
}

void jt_replay_dialog_present(GtkWidget *parent, JtSession *session, const JtResult *result)
{
    JtReplayDialog *self = g_object_new(JT_TYPE_REPLAY_DIALOG, NULL);
    jt_help_offer(GTK_WINDOW(self), "teaching.md#step-through");
    jt_dialog_attach(GTK_WINDOW(self), parent);
    self->session = g_object_ref(session);
    self->result = jt_result_ref(result);
    self->replay = result->replay;
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    jt_append(content, new_header(self));
    GtkWidget *page = NULL;
    gtk_widget_set_vexpand(jt_append(content, jt_scrolled_column_new(&page)), TRUE);
    GtkWidget *worked = jt_append(content, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    gtk_widget_add_css_class(worked, "worked");
    self->cards = jt_append(page, jt_wrap_box_new());
    for (guint i = 0; i < self->replay->cards->len; i++)
        jt_append(self->cards, jt_label_new(self->replay->cards->pdata[i], "chip"));
    self->calculation = jt_append(page, jt_calculation_view_new(worked));
    self->figure = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    jt_append(page,
              g_object_new(ADW_TYPE_CLAMP, "child", self->figure, "maximum-size", PLOT_WIDTH,
                           "tightening-threshold", PLOT_WIDTH, "halign", GTK_ALIGN_START, NULL));
    adw_window_set_content(ADW_WINDOW(self), content);
    show_step(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(self->play);
}
