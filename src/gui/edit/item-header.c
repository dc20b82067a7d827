#include "gui/edit/editor.h"

#include "document/edit.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

static void on_renamed(JtNameEntry *entry, const char *name, JtSession *session)
{
    const char *old = jt_session_get_selected_name(session);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    g_autoptr(GError) error = NULL;
    if (old != NULL && jt_edit_rename_item(draft, old, name, &error))
        jt_session_commit(session, draft, _("Rename"), NULL);
    else if (error != NULL)
        jt_toast(GTK_WIDGET(entry), error->message, FALSE);
}

static void on_session_changed(JtSession *session, JtNameEntry *entry)
{
    const char *name = jt_session_get_selected_name(session);
    jt_name_entry_set(entry, name != NULL ? name : "");
}

GtkWidget *jt_item_header_new(JtSession *session, JtItemKind kind)
{
    GtkWidget *header = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *entry = jt_append(header, jt_name_entry_new(session, _("Name"), "title-3"));
    jt_set_tooltip(entry, _("Click to rename"));
    g_signal_connect_object(entry, "committed", G_CALLBACK(on_renamed), session, G_CONNECT_DEFAULT);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_session_changed), entry,
                            G_CONNECT_DEFAULT);
    on_session_changed(session, JT_NAME_ENTRY(entry));

    g_autoptr(GMenu) menu = g_menu_new();
    if (kind == JT_ITEM_SHEET) {
        g_autoptr(GMenuItem) reshape = g_menu_item_new(_("Change _Of and Given…"), "table.reshape");
        g_menu_item_set_attribute(reshape, "hidden-when", "s", "action-disabled");
        g_menu_append_item(menu, reshape);
        g_menu_append(menu, _("_Copy Table"), "table.copy");
        g_menu_append(menu, _("_Export as CSV…"), "win.export-table");
    }
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append(section, _("_Duplicate"), "win.duplicate");
    g_menu_append(section, _("_Remove"), "win.remove");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    jt_append(header, jt_menu_button_new(
                          "view-more-symbolic",
                          kind == JT_ITEM_SHEET ? _("Table Menu") : _("Analysis Menu"), menu));
    return header;
}
