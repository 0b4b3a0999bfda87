;;; namefirst.el --- Find the files of a project name first  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: convenience, files, matching

;;; Commentary:

;; People remember a file by its name, and pickers show its directory first.
;; This shows "Makefile..usb" for "drivers/usb/Makefile": the name, and just
;; enough parents to tell it from its namesakes.  The index, the matching
;; and the order are those of the namefirst language server.
;;
;;   (require 'namefirst)
;;   (global-set-key (kbd "C-c f") #'namefirst-find-file)
;;   (add-hook 'text-mode-hook #'namefirst-completion-mode)
;;
;; The picker works in the default minibuffer, vertico, helm and ivy.  The
;; manual is docs/emacs.md in namefirst's checkout.

;;; Code:

;; So that this file can also be loaded by its path.
(eval-and-compile
  (let ((load-path (cons (file-name-directory
                          (or (bound-and-true-p byte-compile-current-file)
                              load-file-name buffer-file-name))
                         load-path)))
    (require 'namefirst-completion)
    (require 'namefirst-files)
    (require 'namefirst-read)))

;;;; What can be done with a file

(defun namefirst--visit (root file)
  "Put FILE in the history that the server of ROOT ranks by."
  (namefirst--execute root "visit" (list :uri (namefirst--uri file)) #'ignore))

(defun namefirst--open (root file &optional position)
  "Open FILE of the project at ROOT in the selected window, at POSITION."
  (find-file file)
  (when position
    (let ((point (namefirst--point position)))
      (unless (<= (point-min) point (point-max)) (widen))
      (goto-char point)))
  (unless (file-directory-p file) (namefirst--visit root file)))

(defun namefirst--open-below (root file position)
  "Open FILE of the project at ROOT in a new window below, at POSITION."
  (select-window (split-window-below))
  (namefirst--open root file position))

(defun namefirst--open-right (root file position)
  "Open FILE of the project at ROOT in a new window on the right, at POSITION."
  (select-window (split-window-right))
  (namefirst--open root file position))

(defun namefirst--open-other-window (root file position)
  "Open FILE of the project at ROOT in another window, at POSITION."
  (find-file-other-window file)
  (namefirst--open root file position))

(defun namefirst--insert (_root file _position)
  "Insert the path of FILE from the current directory."
  (insert (file-relative-name file)))

(defconst namefirst--actions
  '(("2" "Open below" namefirst--open-below)
    ("3" "Open on the right" namefirst--open-right)
    ("i" "Insert the path" namefirst--insert)
    ("r" "Rename" namefirst-files--rename)
    ("c" "Copy" namefirst-files--copy)
    ("d" "Delete" namefirst-files--delete))
  "The menu of helm and ivy.  Each function takes a root, a file and a position.")

;;;; Keys of the picker

(defmacro namefirst--define-action (name function documentation)
  "Define NAME, with DOCUMENTATION, as the picker's command for FUNCTION."
  (declare (indent 2) (doc-string 3))
  `(defun ,name ()
     ,documentation
     (interactive nil minibuffer-mode)
     (namefirst--accept-with #',function)))

(namefirst--define-action namefirst-picker-open-below namefirst--open-below
  "Open the selected entry in a new window below.")

(namefirst--define-action namefirst-picker-open-right namefirst--open-right
  "Open the selected entry in a new window on the right.")

(namefirst--define-action namefirst-picker-insert-path namefirst--insert
  "Insert the path of the selected entry.")

(namefirst--define-action namefirst-picker-rename namefirst-files--rename
  "Rename the selected entry.  Its buffers follow, and keep their edits.")

(namefirst--define-action namefirst-picker-copy namefirst-files--copy
  "Copy the selected entry.")

(namefirst--define-action namefirst-picker-delete namefirst-files--delete
  "Delete the selected entry, after a confirmation.")

(defun namefirst-picker-create ()
  "Create the file whose path has been typed, with its missing parents."
  (interactive nil minibuffer-mode)
  (setf (namefirst--picker-action namefirst--picker) 'create)
  (exit-minibuffer))

(defvar namefirst-picker-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-x 2") #'namefirst-picker-open-below)
    (define-key map (kbd "C-x 3") #'namefirst-picker-open-right)
    (define-key map (kbd "C-c C-i") #'namefirst-picker-insert-path)
    (define-key map (kbd "C-c C-n") #'namefirst-picker-create)
    (define-key map (kbd "C-c C-r") #'namefirst-picker-rename)
    (define-key map (kbd "C-c C-c") #'namefirst-picker-copy)
    (define-key map (kbd "C-c C-d") #'namefirst-picker-delete)
    map)
  "Keys that the picker has in every front end.")

;;;; Commands

(defun namefirst--current-uri ()
  "Return the URI of the file of the current buffer, if it has one."
  (when-let* ((file (buffer-file-name (buffer-base-buffer)))) (namefirst--uri file)))

(defun namefirst--create-typed (root typed directory confirm)
  "Create the path TYPED below ROOT, perhaps as a DIRECTORY, and return its name.
As in a query, \"./\" and \"../\" start from the current directory.
With CONFIRM, ask first."
  (let ((path (if (string-match-p "\\`\\.\\.?/" typed) (expand-file-name typed) typed)))
    (when (and confirm
               (not (file-exists-p (namefirst--below root path)))
               (not (y-or-n-p (format "Create %s? " (namefirst--printable typed)))))
      (user-error "No match"))
    (namefirst-files--create root path directory)))

(defun namefirst--find (verb kind default-action)
  "Pick an entry of KIND, with VERB to open the prompt, and act on it.
DEFAULT-ACTION is what RET does: see `namefirst--actions'."
  (let* ((root (namefirst--root))
         (picker (namefirst--picker-make
                  :root root
                  :arguments (list :kind kind :from (namefirst--current-uri))
                  :indexing (not (namefirst--running-server root))
                  :actions namefirst--actions
                  :keymap namefirst-picker-map))
         (name (namefirst--printable (file-name-nondirectory (directory-file-name root))))
         (entry (save-current-buffer
                  ;; However this file was opened, the next picker can lead back to it.
                  (when buffer-file-name (namefirst--visit root buffer-file-name))
                  (namefirst--pick (format "%s in %s: " verb name) picker)))
         (action (namefirst--picker-action picker)))
    (if (and entry (not (eq action 'create)))
        (funcall (or action default-action) root (namefirst--file (plist-get entry :uri))
                 (namefirst--picker-position picker))
      (funcall default-action root
               (namefirst--create-typed root (namefirst--picker-query picker)
                                        (equal kind "directory") (not (eq action 'create)))
               nil))))

;;;###autoload
(defun namefirst-find-file ()
  "Open a file of the current project, found by its name.
End the query with \":12\" or \":12:4\" to go to that line and column.
The picker has these keys, beside those of the front end:

\\{namefirst-picker-map}"
  (interactive)
  (namefirst--find "Find file" "file" #'namefirst--open))

;;;###autoload
(defun namefirst-find-file-other-window ()
  "Do as `namefirst-find-file', in another window."
  (interactive)
  (namefirst--find "Find file" "file" #'namefirst--open-other-window))

;;;###autoload
(defun namefirst-find-directory ()
  "Open a directory of the current project in Dired, found by its name."
  (interactive)
  (namefirst--find "Find directory" "directory" #'namefirst--open))

;;;###autoload
(defun namefirst-insert-path (&optional from-root)
  "Insert the path of a file of the current project, found by its name.
The path starts at the current directory or, with the prefix
argument FROM-ROOT, at the root of the project."
  (interactive "*P")
  (namefirst--find "Insert path" "file"
                   (if from-root
                       (lambda (root file _position) (insert (file-relative-name file root)))
                     #'namefirst--insert)))

(defun namefirst--related (root uri)
  "Return the entries below ROOT that are related to URI, once all are known."
  (let ((result (namefirst--execute root "related" (list :uri uri))))
    (when (eq (plist-get result :indexing) t)
      (namefirst--execute root "status" '(:fresh t))
      (setq result (namefirst--execute root "related" (list :uri uri))))
    (plist-get result :entries)))

;;;###autoload
(defun namefirst-find-related ()
  "Open the file that belongs with this one, such as its test or its header.
Where there are several, offer them, the nearest first."
  (interactive)
  (let* ((uri (or (namefirst--current-uri) (user-error "This buffer has no file")))
         (root (namefirst--root))
         (paths (mapcar (lambda (entry) (plist-get entry :path)) (namefirst--related root uri)))
         (path (cond ((cdr paths) (namefirst--choose-path "Related file: " paths))
                     ((car paths))
                     (t (user-error "No file is related to %s"
                                    (namefirst--printable (buffer-name)))))))
    (unless (member path paths) (user-error "No match"))
    (namefirst--open root (namefirst--below root path))))

(provide 'namefirst)
;;; namefirst.el ends here
