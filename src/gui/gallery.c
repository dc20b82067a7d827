#include "gui/gallery.h"

#include "analysis/run.h"
#include "document/edit.h"
#include "document/read.h"
#include "gui/result/plot-view.h"
#include "gui/widgets.h"
#include "plot/draw.h"

enum {
    PICTURE_HEIGHT = 132,
    STUDY_REPLICATIONS = 12,
    STUDY_DRAWS = 20000,
};

static const double PICTURE_SCALE = 0.55;

#define JT_TYPE_GALLERY (jt_gallery_get_type())
G_DECLARE_FINAL_TYPE(JtGallery, jt_gallery, JT, GALLERY, GtkBox)

typedef struct {
    JtDocument *document;
    GtkDrawingArea *picture;
} Card;

struct _JtGallery {
    GtkBox parent;
    GArray *cards;
    guint n_pictures; /* the cards that have theirs */
    gboolean is_busy;
};

G_DEFINE_FINAL_TYPE(JtGallery, jt_gallery, GTK_TYPE_BOX)

JtDocument *jt_gallery_load_example(const char *name, GError **error)
{
    g_autofree char *path = g_strconcat(JT_RESOURCE("data/examples/"), name, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
    JtDocument *example = bytes != NULL ? jt_document_parse(g_bytes_get_data(bytes, NULL),
                                                            g_bytes_get_size(bytes), error)
                                        : NULL;
    /* build-aux/translations gathers these texts. Names within the model stay as they are. */
    if (example != NULL) {
        g_autofree char *title = g_strdup(_(example->title));
        g_autofree char *notes = g_strdup(_(example->notes));
        jt_edit_set_title(example, title);
        jt_edit_set_notes(example, notes);
    }
    return example;
}

static const char *read_text(const JtDocument *example, const char *key)
{
    return json_string_value(json_object_get(example->extra, key));
}

/* The plot of the first analysis that the example names, or else its first. A study is cut short.
 */
static void compute_picture(GTask *task, gpointer unused, gpointer example,
                            GCancellable *cancellable)
{
    g_autoptr(JtDocument) draft = jt_document_copy(example);
    if (jt_kind_of(jt_document_analysis(draft, 0))->waits) {
        jt_edit_set_setting(draft, 0, "replications", json_integer(STUDY_REPLICATIONS));
        jt_edit_set_setting(draft, 0, "draws", json_integer(STUDY_DRAWS));
    }
    g_autoptr(JtRun) run = jt_run_new(draft, NULL);
    g_autoptr(JtResult) result = jt_run_analysis(run, 0);
    const JtPlot *chosen = NULL;
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *plot = jt_result_block(result, i)->plot;
        if (plot != NULL &&
            (chosen == NULL || g_strcmp0(plot->key, read_text(example, "picture")) == 0))
            chosen = plot;
    }
    g_task_return_pointer(task, chosen != NULL ? jt_plot_ref(chosen) : NULL,
                          (GDestroyNotify)jt_plot_unref);
}

static void draw_picture(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer plot)
{
    cairo_scale(cr, PICTURE_SCALE, PICTURE_SCALE);
    const JtPlotStyle style = jt_plot_style_for_screen();
    jt_plot_draw(plot, cr, width / PICTURE_SCALE, height / PICTURE_SCALE, &style);
}

static void go_on(JtGallery *self);

/* The gallery is not the task's source, whose last reference the worker might drop. */
static void on_computed(GObject *unused, GAsyncResult *task, gpointer gallery)
{
    g_autoptr(JtGallery) self = gallery;
    JtPlot *plot = g_task_propagate_pointer(G_TASK(task), NULL);
    const Card *card = &g_array_index(self->cards, Card, self->n_pictures++);
    if (plot != NULL)
        gtk_drawing_area_set_draw_func(card->picture, draw_picture, plot,
                                       (GDestroyNotify)jt_plot_unref);
    self->is_busy = FALSE;
    go_on(self);
}

static void go_on(JtGallery *self)
{
    if (self->is_busy || self->n_pictures == self->cards->len ||
        !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->is_busy = TRUE;
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_computed, g_object_ref(self));
    g_task_set_task_data(task, g_array_index(self->cards, Card, self->n_pictures).document, NULL);
    g_task_run_in_thread(task, compute_picture);
}

static GtkWidget *new_card(JtGallery *self, const char *name, const JtDocument *example)
{
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 5);
    jt_append(content, jt_label_new(example->title, "heading"));
    GtkWidget *summary =
        jt_append(content, jt_paragraph_new(_(read_text(example, "summary")), NULL));
    g_object_set(summary, "width-chars", 24, "max-width-chars", 24, "vexpand", TRUE, "yalign", 0.0,
                 NULL);
    GtkWidget *picture =
        jt_append(content, g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", PICTURE_HEIGHT,
                                        "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    g_array_append_vals(self->cards, &(Card){jt_document_ref(example), GTK_DRAWING_AREA(picture)},
                        1);
    GtkWidget *source =
        jt_append(content, jt_paragraph_new(_(read_text(example, "source")), "dim-label caption"));
    gtk_label_set_max_width_chars(GTK_LABEL(source), 24);
    GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", content, "vexpand", FALSE, NULL);
    jt_add_classes(card, "card example");
    jt_set_accessible_label(card, example->title);
    jt_set_accessible_description(card, _(read_text(example, "summary")));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(card), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(card), "win.open-example");
    return g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", card, "focusable", FALSE, NULL);
}

static GtkFlowBox *add_group(JtGallery *self, const char *question)
{
    jt_append(GTK_WIDGET(self), jt_paragraph_new(_(question), "title-4 section"));
    return GTK_FLOW_BOX(jt_append(
        GTK_WIDGET(self),
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "max-children-per-line", 4, "column-spacing", 6, "row-spacing", 6, NULL)));
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void clear_card(Card *card)
{
    jt_document_unref(card->document);
}

static void jt_gallery_finalize(GObject *object)
{
    g_array_unref(JT_GALLERY(object)->cards);
    G_OBJECT_CLASS(jt_gallery_parent_class)->finalize(object);
}

static void jt_gallery_class_init(JtGalleryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_gallery_finalize;
}

static void jt_gallery_init(JtGallery *self)
{
    self->cards = g_array_new(FALSE, FALSE, sizeof(Card));
    g_array_set_clear_func(self->cards, (GDestroyNotify)clear_card);
    g_auto(GStrv) names = g_resources_enumerate_children(JT_RESOURCE("data/examples"),
                                                         G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    g_autoptr(GHashTable) groups = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; names[i] != NULL; i++) {
        g_autoptr(JtDocument) example = jt_gallery_load_example(names[i], NULL);
        const char *question = example != NULL ? read_text(example, "question") : NULL;
        if (question == NULL)
            continue;
        if (!g_hash_table_contains(groups, question))
            g_hash_table_insert(groups, (char *)question, add_group(self, question));
        gtk_flow_box_append(g_hash_table_lookup(groups, question),
                            new_card(self, names[i], example));
    }
    g_signal_connect(self, "map", G_CALLBACK(go_on), NULL);
}

GtkWidget *jt_gallery_new(void)
{
    return g_object_new(JT_TYPE_GALLERY, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8,
                        NULL);
}
