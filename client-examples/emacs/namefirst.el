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
;;   (namefirst-history-mode)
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
    (require 'namefirst-check)
    (require 'namefirst-completion)
    (require 'namefirst-files)
    (require 'namefirst-moves)
    (require 'namefirst-read)
    (require 'namefirst-visits)))

;;;; What can be done with a file

(defun namefirst--open (root file &optional position)
  "Open FILE of the project at ROOT in the selected window, at POSITION."
  (find-file file)
  (when position
    (let ((point (namefirst--point position)))
      (unless (<= (point-min) point (point-max)) (widen))
      (goto-char point)))
  (when (and buffer-file-name (or (not (file-remote-p root)) (namefirst--running-server root)))
    (namefirst--visit root buffer-file-name)))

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

(defvar namefirst--first-entry t
  "Whether an action is at the first of the entries that were marked.")

(defun namefirst--insert (_root file _position &optional directory)
  "Insert the path of FILE from DIRECTORY, by default the current one."
  (insert (if namefirst--first-entry "" " ")
          (file-relative-name file (or directory
                                       (and buffer-file-name
                                            (file-name-directory buffer-file-name))))))

(defconst namefirst--actions
  '(("2" "Open below" namefirst--open-below)
    ("3" "Open on the right" namefirst--open-right)
    ("i" "Insert the path" namefirst--insert)
    ("r" "Rename" namefirst-moves--rename)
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

(namefirst--define-action namefirst-picker-rename namefirst-moves--rename
  "Rename the selected entry, and the paths that name it.")

(namefirst--define-action namefirst-picker-copy namefirst-files--copy
  "Copy the selected entry.")

(namefirst--define-action namefirst-picker-delete namefirst-files--delete
  "Delete the selected entry, after a confirmation.  See `namefirst-trash'.")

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

(defun namefirst--current-uri (root)
  "Return the URI of the current buffer's file, if that is on the host of ROOT."
  (when-let* ((file (buffer-file-name (buffer-base-buffer)))
              ((equal (file-remote-p file) (file-remote-p root))))
    (namefirst--uri file)))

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

(defun namefirst--listed-paths (root kind)
  "Return the paths of KIND below ROOT, as project.el lists them."
  (let ((paths (mapcar (lambda (file) (string-remove-prefix root file))
                       (project-files (or (project-current nil root) (cons 'transient root))
                                      (list root)))))
    (if (equal kind "directory")
        (delete-dups (delq nil (mapcar #'file-name-directory paths)))
      paths)))

(defun namefirst--project-picker (root kind)
  "Return a picker for the entries of KIND below ROOT.
Where a remote host has no server, a local one searches project.el's list."
  (let ((running (namefirst--running-server root)))
    (if-let* ((lack (and (not running) (file-remote-p root)
                         (namefirst-program--remote-lack root))))
        (namefirst--picker-make :paths (vconcat (namefirst--listed-paths root kind))
                                :base root :notice lack)
      (namefirst--ensure-built root)
      (namefirst-visits--catch-up root)
      (namefirst--picker-make :root root :indexing (not running)
                              :arguments (list :kind kind :from (namefirst--current-uri root))))))

(defun namefirst--act (picker root kind default-action entries)
  "Do what PICKER was left for with each of ENTRIES, by default DEFAULT-ACTION.
With none, create what was typed below ROOT, as something of KIND."
  (let ((action (namefirst--picker-action picker)))
    (if (or (not entries) (eq action 'create))
        (funcall default-action root
                 (namefirst--create-typed root (namefirst--picker-query picker)
                                          (equal kind "directory") (not (eq action 'create)))
                 nil)
      (dolist (entry entries)
        (let ((namefirst--first-entry (eq entry (car entries))))
          (funcall (or action default-action) root (namefirst--entry-file picker entry)
                   (namefirst--picker-position picker)))))))

(defun namefirst--find (verb kind default-action)
  "Pick an entry of KIND, with VERB to open the prompt, and act on it.
DEFAULT-ACTION is what RET does: see `namefirst--actions'."
  (let* ((root (namefirst--root))
         (picker (namefirst--project-picker root kind))
         (name (namefirst--printable (file-name-nondirectory (directory-file-name root))))
         (act (apply-partially #'namefirst--act picker root kind default-action)))
    (setf (namefirst--picker-actions picker) namefirst--actions
          (namefirst--picker-keymap picker) namefirst-picker-map
          (namefirst--picker-act picker) act)
    (funcall act (save-current-buffer (namefirst--pick (format "%s in %s: " verb name) picker)))))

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
                       (lambda (root file position) (namefirst--insert root file position root))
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
  (let* ((root (namefirst--root))
         (uri (or (namefirst--current-uri root) (user-error "This buffer has no file")))
         (paths (mapcar (lambda (entry) (plist-get entry :path)) (namefirst--related root uri)))
         (path (cond ((cdr paths) (namefirst--choose-path "Related file: " paths root))
                     ((car paths))
                     (t (user-error "No file is related to %s"
                                    (namefirst--printable (buffer-name)))))))
    (unless (member path paths) (user-error "No match"))
    (namefirst--open root (namefirst--below root path))))

(provide 'namefirst)
;;; namefirst.el ends here
