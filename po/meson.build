translations = i18n.gettext('entrain', preset: 'glib')[0]
