;;; namefirst-preview.el --- Show the selected file while the picker is open  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The preview is a copy of the text in a buffer of its own.  No file is
;; visited, so no hook, language server or list of recent files hears of it.

;;; Code:

(require 'namefirst-paths)

(defcustom namefirst-preview-delay 0.1
  "Seconds that the selection must rest before its file is shown.
With nil, there is no preview."
  :type '(choice (const :tag "No preview" nil) number)
  :group 'namefirst)

(defconst namefirst-preview--size (* 512 1024)
  "How much of a file is shown.")

(defconst namefirst-preview--long-line "^.\\{400\\}\\(.+\\)"
  "Its group is the part of a line that is cut, as it would slow the display.")

(defconst namefirst-preview--viewers (rx (or "image" "doc-view" "pdf" "ses-"))
  "Matches the modes that do more to a text than colour it.")

(defvar namefirst-preview--buffer nil)
(defvar namefirst-preview--shown nil "The file and the position in the preview.")
(defvar namefirst-preview--restore nil "A function that gives the window back.")

(defun namefirst-preview--insert (file)
  "Insert the start of FILE, with its unsaved text, or else say what it is."
  (let ((visiting (get-file-buffer file)))
    (cond (visiting
           (insert (with-current-buffer visiting
                     (save-restriction
                       (widen)
                       (buffer-substring-no-properties
                        1 (min (point-max) namefirst-preview--size))))))
          ((file-directory-p file)
           (dolist (name (directory-files file nil directory-files-no-dot-files-regexp))
             (insert (namefirst--printable name) "\n")))
          ;; Reading a pipe would never end.
          ((not (file-regular-p file)) (user-error "Not a regular file"))
          ;; Neither decrypt nor uncompress.
          (t (let ((file-name-handler-alist (and (file-remote-p file) file-name-handler-alist)))
               (insert-file-contents file nil 0 namefirst-preview--size)))))
  (goto-char (point-min))
  (when (search-forward "\0" nil t) (user-error "Binary file"))
  (while (re-search-forward namefirst-preview--long-line nil t)
    (replace-match "..." t t nil 1)))

(defun namefirst-preview--colour (file)
  "Highlight the current buffer as FILE would be, but run no hooks."
  (let ((buffer-file-name (file-local-name file))
        (enable-local-variables nil)
        (magic-mode-alist nil)
        (magic-fallback-mode-alist nil)
        (auto-mode-alist (seq-remove (lambda (rule)
                                       (string-match-p namefirst-preview--viewers
                                                       (format "%s" (cdr rule))))
                                     auto-mode-alist))
        (inhibit-interaction t)
        (inhibit-message t)
        (message-log-max nil))
    (ignore-errors
      (delay-mode-hooks (set-auto-mode))
      (setq delayed-mode-hooks nil)
      (when global-font-lock-mode (font-lock-mode)))))

(defun namefirst-preview--make (file position)
  "Return a new buffer with the text of FILE, with point at POSITION."
  (with-current-buffer (generate-new-buffer
                        (concat "Preview: " (namefirst--printable (file-name-nondirectory file)))
                        t)
    (setq buffer-undo-list t)
    (condition-case failure
        (progn (namefirst-preview--insert file)
               (unless (file-directory-p file) (namefirst-preview--colour file)))
      (error (erase-buffer)
             (insert (propertize (error-message-string failure) 'face 'shadow))))
    (goto-char (if position (namefirst--point position) (point-min)))
    (when position
      (overlay-put (make-overlay (line-beginning-position) (line-beginning-position 2))
                   'face '(:inherit highlight :extend t)))
    (set-buffer-modified-p nil)
    (setq buffer-read-only t)
    (current-buffer)))

(defun namefirst-preview--borrow (window)
  "Return a function that puts WINDOW back as it is now."
  (let ((buffer (window-buffer window))
        (start (window-start window))
        (point (window-point window))
        (scroll (window-hscroll window))
        (previous (copy-tree (window-prev-buffers window)))
        (next (copy-sequence (window-next-buffers window)))
        (quit (window-parameter window 'quit-restore)))
    (lambda ()
      (when (and (window-live-p window) (buffer-live-p buffer)
                 (eq (window-buffer window) namefirst-preview--buffer))
        (set-window-buffer window buffer)
        (set-window-start window start t)
        (set-window-point window point)
        (set-window-hscroll window scroll)
        (set-window-prev-buffers window previous)
        (set-window-next-buffers window next)
        (set-window-parameter window 'quit-restore quit)))))

(defun namefirst-preview--show (window file position)
  "Have WINDOW show FILE at POSITION, until `namefirst-preview--hide'."
  (unless (or (equal (list file position) namefirst-preview--shown)
              (not (window-live-p window))
              (window-minibuffer-p window)
              (window-dedicated-p window))
    (namefirst-preview--hide)
    (setq namefirst-preview--restore (namefirst-preview--borrow window)
          namefirst-preview--buffer (namefirst-preview--make file position)
          namefirst-preview--shown (list file position))
    (set-window-buffer window namefirst-preview--buffer)))

(defun namefirst-preview--hide ()
  "End the preview, if there is one."
  (when namefirst-preview--buffer
    (funcall namefirst-preview--restore)
    (kill-buffer namefirst-preview--buffer)
    (setq namefirst-preview--buffer nil
          namefirst-preview--shown nil)))

(provide 'namefirst-preview)
;;; namefirst-preview.el ends here
