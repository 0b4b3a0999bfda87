;;; namefirst-visits.el --- Tell the server which files were looked at  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server ranks by visits, and its empty query leads back to the
;; previous file.

;;; Code:

(require 'namefirst-server)

(defconst namefirst-visits--remembered 10
  "How many of the latest files a picker puts in order when it opens.")

(defvar namefirst-visits--reported nil
  "The files that servers were told of, the latest first.")

(defvar namefirst-visits--current nil
  "The file that `namefirst-history-mode' saw last.")

(defun namefirst--visit (root file)
  "Put FILE in the history that the server of ROOT ranks by."
  (namefirst--execute root "visit" (list :uri (namefirst--uri file)) #'ignore)
  (setq namefirst-visits--current file
        namefirst-visits--reported (cons file (seq-take (remove file namefirst-visits--reported)
                                                        (* 10 namefirst-visits--remembered)))))

(defun namefirst-visits--recent (root)
  "Return the files below ROOT whose buffers were shown, the latest first."
  (cl-loop for buffer in (buffer-list)
           for base = (or (buffer-base-buffer buffer) buffer)
           when (and (buffer-local-value 'buffer-display-time buffer)
                     (namefirst--buffer-below-p root base))
           collect (buffer-file-name base) into files
           finally return (seq-take (delete-dups files) namefirst-visits--remembered)))

(defun namefirst-visits--catch-up (root)
  "Report just enough files below ROOT for its server to have Emacs's order.
It has missed those seen while it was not to be started."
  (let* ((recent (namefirst-visits--recent root))
         (known (seq-filter (lambda (file) (member file recent)) namefirst-visits--reported))
         (missed nil))
    (while (not (equal recent known))
      (push (pop recent) missed)
      (setq known (remove (car missed) known)))
    (dolist (file missed) (namefirst--visit root file))))

(defun namefirst-visits--notice ()
  "Report the file in the selected window, if the user has just come to it."
  ;; What a prompt previews is not visited.
  (unless (active-minibuffer-window)
    (with-current-buffer (window-buffer)
      (when (and buffer-file-name (not (equal buffer-file-name namefirst-visits--current)))
        (setq namefirst-visits--current buffer-file-name)
        (condition-case failure
            (when-let* ((root (namefirst--unasked-root)))
              (namefirst--visit root buffer-file-name))
          ;; Emacs would take a function that fails off the hook.
          (error (message "%s" (error-message-string failure))))))))

;;;###autoload
(define-minor-mode namefirst-history-mode
  "Count each file that is opened or switched to as a visit.
Visits lift a file in the picker, in every editor that uses namefirst."
  :global t
  :group 'namefirst
  (if namefirst-history-mode
      (add-hook 'post-command-hook #'namefirst-visits--notice)
    (remove-hook 'post-command-hook #'namefirst-visits--notice)))

(provide 'namefirst-visits)
;;; namefirst-visits.el ends here
