c_tests = {
  'report-chart': files('samples.c', 'test-chart.c'),
  'report-pdf': files('samples.c', 'test-pdf.c'),
  'report-text': files('samples.c', 'test-text.c'),
}
python_tests = ['test_report_formats.py']
