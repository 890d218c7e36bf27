app_main = files('main.c')
app_dep = entrain_dep
