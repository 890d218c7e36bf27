c_tests = {'vitals': files('test-vitals.c'), 'workspace': files('test-workspace.c')}
python_tests = ['test_breaths.py', 'test_edits.py', 'test_lrc.py', 'test_odd_signals.py', 'test_steps.py']
python_tests += ['test_align.py', 'test_gait.py']
python_tests += ['test_coupling.py']
python_tests += ['test_exchange.py']
python_tests += ['test_study.py']
python_tests += ['test_metabolic.py']
