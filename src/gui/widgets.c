#include "gui/widgets.h"

void jt_add_classes(GtkWidget *widget, const char *classes)
{
    g_auto(GStrv) names = g_strsplit(classes != NULL ? classes : "", " ", -1);
    for (guint i = 0; names[i] != NULL; i++)
        gtk_widget_add_css_class(widget, names[i]);
}

void jt_set_class(GtkWidget *widget, const char *name, gboolean is_set)
{
    (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

/* A drop-down gives the focus to an inner button, which GTK 4.8 leaves without a name. */
static void set_accessible_text(GtkWidget *widget, GtkAccessibleProperty property, const char *text)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), property, text, -1);
    if (GTK_IS_DROP_DOWN(widget))
        gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_first_child(widget)), property,
                                       text, -1);
}

void jt_set_accessible_label(GtkWidget *widget, const char *label)
{
    set_accessible_text(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, label);
}

void jt_set_accessible_description(GtkWidget *widget, const char *description)
{
    set_accessible_text(widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description);
}

void jt_set_tooltip(GtkWidget *widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0)
        return;
    const gboolean hides = gtk_widget_get_visible(widget) && gtk_widget_get_root(widget) == NULL;
    if (hides)
        gtk_widget_set_visible(widget, FALSE);
    gtk_widget_set_tooltip_text(widget, text);
    if (hides)
        gtk_widget_set_visible(widget, TRUE);
}

GtkWidget *jt_label_new(const char *text, const char *classes)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL);
    jt_add_classes(label, classes);
    return label;
}

GtkWidget *jt_paragraph_new(const char *text, const char *classes)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
    jt_add_classes(label, classes);
    return label;
}

GtkWidget *jt_append(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

void jt_remove_children(GtkWidget *box)
{
    for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(box)) != NULL;)
        gtk_box_remove(GTK_BOX(box), child);
}

static GtkWidget *bind_action(GtkWidget *button, const char *action, GVariant *target)
{
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(button), target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    return button;
}

GtkWidget *jt_icon_button_new(const char *icon, const char *tooltip, const char *action,
                              GVariant *target)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);
    gtk_widget_add_css_class(button, "flat");
    jt_set_tooltip(button, tooltip);
    jt_set_accessible_label(button, tooltip);
    return bind_action(button, action, target);
}

GtkWidget *jt_button_new(const char *label, const char *action, GVariant *target)
{
    return bind_action(gtk_button_new_with_label(label), action, target);
}

static void create_popup(GtkMenuButton *button, gpointer menu)
{
    if (gtk_menu_button_get_menu_model(button) == NULL)
        gtk_menu_button_set_menu_model(button, menu);
}

void jt_menu_button_set_menu(GtkWidget *button, GMenu *menu)
{
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), create_popup, g_object_ref(menu),
                                          g_object_unref);
}

GtkWidget *jt_menu_button_new(const char *icon, const char *tooltip, GMenu *menu)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", icon, "valign", GTK_ALIGN_CENTER, NULL);
    jt_menu_button_set_menu(button, menu);
    jt_set_tooltip(button, tooltip);
    gtk_widget_add_css_class(button, "flat");
    jt_set_accessible_label(button, tooltip);
    return button;
}

void jt_menu_append(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GString) escaped = g_string_new(label);
    g_string_replace(escaped, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(escaped->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

GtkWidget *jt_scroller_new(GtkWidget *child, const char *label)
{
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child,
                                       "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE,
                                       "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    jt_set_accessible_label(scroller, label);
    return scroller;
}

GtkWidget *jt_dialog_list_new(GtkWidget *list)
{
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "child", list, "scroll-to-focus", TRUE, NULL);
    GtkWidget *frame =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                     GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height", 280,
                     "overlay-scrolling", FALSE, NULL);
    gtk_widget_add_css_class(frame, "framed");
    return frame;
}

GtkWidget *jt_scrolled_column_new(GtkWidget **column)
{
    *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    gtk_widget_add_css_class(*column, "pane");
    /* By default a viewport gives its child the least height, and a grid would get one row. */
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", *column, "vscroll-policy",
                                       GTK_SCROLL_NATURAL, "scroll-to-focus", TRUE, NULL);
    return jt_scroller_new(viewport, _("Page"));
}

GtkListBox *jt_navigation_list_new(const char *label)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "navigation-sidebar");
    jt_set_accessible_label(list, label);
    return GTK_LIST_BOX(list);
}

void jt_navigation_list_mark(GtkListBox *list, int position)
{
    GtkWidget *row = NULL;
    for (int i = 0; (row = GTK_WIDGET(gtk_list_box_get_row_at_index(list, i))) != NULL; i++) {
        if ((i == position) == ((gtk_widget_get_state_flags(row) & GTK_STATE_FLAG_SELECTED) != 0))
            continue;
        if (i == position)
            gtk_widget_set_state_flags(row, GTK_STATE_FLAG_SELECTED, FALSE);
        else
            gtk_widget_unset_state_flags(row, GTK_STATE_FLAG_SELECTED);
        gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED,
                                    i == position, -1);
    }
}

static void set_up_entry(GtkSignalListItemFactory *factory, GtkListItem *item, gpointer unused)
{
    GtkWidget *label = jt_label_new("", NULL);
    gtk_list_item_set_child(item, label);
    GtkExpression *entry = gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item");
    gtk_expression_bind(gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, entry, "string"), label,
                        "label", item);
}

static void describe_choice(GtkDropDown *drop_down)
{
    GtkStringObject *choice = gtk_drop_down_get_selected_item(drop_down);
    jt_set_accessible_description(GTK_WIDGET(drop_down),
                                  choice != NULL ? gtk_string_object_get_string(choice) : "");
}

GtkWidget *jt_drop_down_new(const char *const *entries, guint selected, const char *label)
{
    GtkDropDown *drop_down = GTK_DROP_DOWN(gtk_drop_down_new_from_strings(entries));
    g_autoptr(GtkListItemFactory) shortening = gtk_signal_list_item_factory_new();
    g_signal_connect(shortening, "setup", G_CALLBACK(set_up_entry), NULL);
    gtk_drop_down_set_list_factory(drop_down, gtk_drop_down_get_factory(drop_down));
    gtk_drop_down_set_factory(drop_down, shortening);
    gtk_drop_down_set_selected(drop_down, selected);
    gtk_widget_set_valign(GTK_WIDGET(drop_down), GTK_ALIGN_CENTER);
    jt_set_accessible_label(GTK_WIDGET(drop_down), label);
    describe_choice(drop_down);
    g_signal_connect(drop_down, "notify::selected-item", G_CALLBACK(describe_choice), NULL);
    return GTK_WIDGET(drop_down);
}

void jt_image_set_tone(GtkImage *image, JtTone tone)
{
    static const char *const looks[][2] = {
        [JT_TONE_NEUTRAL] = {"jointly-done-symbolic", "accent"},
        [JT_TONE_GOOD] = {"jointly-done-symbolic", "success"},
        [JT_TONE_BAD] = {"jointly-conflict-symbolic", "error"},
        [JT_TONE_UNSURE] = {"dialog-question-symbolic", "warning"},
        [JT_TONE_FAILED] = {"dialog-warning-symbolic", "warning"},
        [JT_TONE_NEARLY] = {"jointly-nearly-symbolic", "nearly"},
    };
    gtk_image_set_from_icon_name(image, looks[tone][0]);
    gtk_widget_set_css_classes(GTK_WIDGET(image), (const char *[]){looks[tone][1], NULL});
}

void jt_toast(GtkWidget *widget, const char *text, gboolean offers_undo)
{
    if (gtk_widget_get_root(widget) != NULL)
        gtk_widget_activate_action(widget, "win.toast", "(sb)", text, offers_undo);
}

static gboolean on_drag_event(GtkEventController *controller, GdkEvent *event, GClosure *closure)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_BEGIN ||
        type == GDK_KEY_RELEASE) {
        g_auto(GValue) sender = G_VALUE_INIT;
        g_value_init_from_instance(&sender, controller);
        g_closure_invoke(closure, NULL, 1, &sender, NULL);
    }
    return GDK_EVENT_PROPAGATE;
}

void jt_on_drag_ends(GtkWidget *box, GClosure *closure)
{
    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_closure_set_marshal(closure, g_cclosure_marshal_VOID__VOID);
    g_object_set_data_full(G_OBJECT(events), "closure", g_closure_ref(closure),
                           (GDestroyNotify)g_closure_unref);
    g_closure_sink(closure);
    g_signal_connect(events, "event", G_CALLBACK(on_drag_event), closure);
    gtk_widget_add_controller(box, events);
}
