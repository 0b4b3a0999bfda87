;;; lint.el --- Print what is wrong with the package  -*- lexical-binding: t; no-byte-compile: t; -*-

;; emacs --batch -l lint.el -f CHECK FILE...

(defun lint-compile ()
  "Byte-compile the files, and keep no output."
  (let ((output (make-temp-file "namefirst" nil ".elc")))
    (setq byte-compile-error-on-warn t
          byte-compile-dest-file-function (lambda (_file) output))
    (add-hook 'kill-emacs-hook (lambda () (delete-file output)))
    (batch-byte-compile)))

(defun lint-checkdoc ()
  "Print checkdoc's complaints about the files."
  (require 'checkdoc)
  (setq checkdoc-create-error-function
        (lambda (text start &rest _)
          (princ (format "%s:%d: %s\n" (buffer-name) (line-number-at-pos start) text))
          nil))
  (while command-line-args-left (checkdoc-file (pop command-line-args-left))))

(defun lint-package ()
  "Print package-lint's complaints about the files."
  (package-initialize)
  (require 'package-lint)
  (setq package-lint-main-file (expand-file-name "namefirst.el"))
  (while command-line-args-left
    (with-current-buffer (find-file-noselect (pop command-line-args-left))
      (pcase-dolist (`(,line ,_column ,_type ,text) (package-lint-buffer))
        (princ (format "%s:%d: %s\n" (buffer-name) line text))))))
