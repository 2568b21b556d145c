"""Running a fit and reporting it, for any view that offers one."""
