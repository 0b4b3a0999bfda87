;;; namefirst-check.el --- Warn of a path that names nothing  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Shows the server's warnings through flymake, and applies its fixes.

;;; Code:

(require 'flymake)
(require 'namefirst-completion)
(require 'namefirst-edits)

(defvar-local namefirst-check--report nil "Flymake's function that takes warnings.")
(defvar-local namefirst-check--warnings nil "The server's last word on this buffer.")

(defun namefirst-check--show ()
  "Hand flymake the warnings of this buffer, in place of those before."
  (save-restriction
    (widen)
    (funcall namefirst-check--report
             (mapcar (lambda (warning)
                       (let ((range (plist-get warning :range)))
                         (flymake-make-diagnostic (current-buffer)
                                                  (namefirst--point (plist-get range :start))
                                                  (namefirst--point (plist-get range :end))
                                                  :warning (plist-get warning :message))))
                     namefirst-check--warnings)
             :region (cons (point-min) (point-max)))))

(defun namefirst-check--receive (connection params)
  "Show the warnings in PARAMS from CONNECTION, unless their text has changed."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (pcase namefirst-completion--document
        (`(,server ,uri ,version)
         (when (and (eq connection (namefirst--server-connection server))
                    (equal uri (plist-get params :uri))
                    (= version (buffer-chars-modified-tick)))
           (setq namefirst-check--warnings (plist-get params :diagnostics))
           (when (and flymake-mode namefirst-check--report) (namefirst-check--show))))))))

(defun namefirst-check--send (root)
  "Tell the server of ROOT the text of this buffer, and return its URI."
  (let ((uri (namefirst--uri buffer-file-name))
        (known namefirst-completion--document))
    (namefirst-completion--synchronize (namefirst--server root) uri)
    (unless (eql (nth 2 known) (buffer-chars-modified-tick))
      (setq namefirst-check--warnings nil))
    uri))

(defun namefirst-check--backend (report &rest _)
  "Have the server check this buffer, and REPORT its warnings to flymake."
  (setq namefirst-check--report report)
  (condition-case failure
      (when-let* ((root (and buffer-file-name (namefirst--unasked-root))))
        (namefirst-check--send root))
    (user-error (message "%s" (error-message-string failure))))
  (namefirst-check--show))

;;;###autoload
(defun namefirst-fix-path ()
  "Change the broken path on this line to where its file is now.
The path is one that `namefirst-check-mode' warns of."
  (interactive "*")
  (unless buffer-file-name (user-error "This buffer has no file"))
  (let* ((root (namefirst--root))
         (uri (namefirst-check--send root))
         (position (namefirst--position))
         (fixes (mapcar (lambda (fix) (cons (plist-get fix :title) (plist-get fix :edit)))
                        (namefirst--call (namefirst--server root) :textDocument/codeAction
                                         `(:textDocument (:uri ,uri)
                                                         :range (:start ,position :end ,position)
                                                         :context (:diagnostics [])))))
         (fix (cond ((cdr fixes) (assoc (completing-read "Fix: " fixes nil t) fixes))
                    ((car fixes))
                    (t (user-error "No path on this line can be fixed")))))
    (pcase-dolist (`(,start ,end ,text)
                   (namefirst-edits--replacements (cdar (namefirst-edits--rewrites root (cdr fix)))))
      (goto-char start)
      (delete-region start end)
      (insert text))))

(defun namefirst-check--install ()
  "Add the server's warnings to those of flymake in this buffer."
  (add-hook 'flymake-diagnostic-functions #'namefirst-check--backend nil t))

;;;###autoload
(define-minor-mode namefirst-check-mode
  "Warn of the links in this buffer that name no file.
This turns `flymake-mode' on.  \\[namefirst-fix-path] mends a link."
  :group 'namefirst
  (cond (namefirst-check-mode
         (setq namefirst--on-warnings #'namefirst-check--receive)
         (namefirst-check--install)
         ;; Eglot empties the list of backends when it starts.
         (add-hook 'eglot-managed-mode-hook #'namefirst-check--install nil t)
         (flymake-mode))
        (t (remove-hook 'flymake-diagnostic-functions #'namefirst-check--backend t)
           (remove-hook 'eglot-managed-mode-hook #'namefirst-check--install t)
           (setq namefirst-check--warnings nil)
           (when (and flymake-mode namefirst-check--report) (namefirst-check--show))
           (setq namefirst-check--report nil))))

(provide 'namefirst-check)
;;; namefirst-check.el ends here
