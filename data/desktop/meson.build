datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

# AppStream takes screenshots from the web only, so they stay a comment until they have an address.
screenshot_url = get_option('screenshot_url')
metainfo = configure_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml.in',
  configuration: {
    'screenshot_url': screenshot_url == '' ? 'docs/images' : screenshot_url,
    'begin_screenshots': screenshot_url == '' ? '<!-- Built without the option screenshot_url' : '',
    'end_screenshots': screenshot_url == '' ? '-->' : '',
  },
)

desktop_files = []
foreach file : [
  [app_id + '.desktop.in', '.desktop', 'desktop', 'applications'],
  [metainfo, '.metainfo.xml', 'xml', 'metainfo'],
  [app_id + '.mime.xml.in', '.xml', 'xml', 'mime/packages'],
]
  desktop_files += i18n.merge_file(input: file[0], output: app_id + file[1], type: file[2],
                                   po_dir: po_dir, install: true, install_dir: datadir / file[3])
endforeach

install_data(app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')

# Each cache is brought up to date where its tool is installed.
gnome.post_install(
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache',
                                      required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
