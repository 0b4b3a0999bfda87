;;; namefirst-read.el --- Read a file in the user's front end  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Runs the picker, on a project's index or on a list that another package
;; gives, such as projectile's files.

;;; Code:

(require 'thingatpt)
(require 'namefirst-helm)
(require 'namefirst-ivy)
(require 'namefirst-minibuffer)

(defcustom namefirst-front-end nil
  "What shows the picker.
With nil, use helm if `helm-mode' is on, ivy if `ivy-mode' is,
and else `completing-read', which covers vertico."
  :type '(choice (const :tag "Automatic" nil) (const helm) (const ivy))
  :group 'namefirst)

(defun namefirst--front-end ()
  "Return the front end to use now."
  (cond (namefirst-front-end)
        ((bound-and-true-p helm-mode) 'helm)
        ((bound-and-true-p ivy-mode) 'ivy)))

(defun namefirst--name-at-point ()
  "Return the file name at point, with its position and without a full stop."
  (when-let* ((name (thing-at-point 'filename t))
              (name (string-trim-right name "[.,:]+")))
    (unless (string-empty-p name) name)))

(defun namefirst--pick (prompt picker)
  "Run PICKER with PROMPT.  Return the entries taken, or nil for the input."
  ;; A missing server is reported before any prompt opens.
  (namefirst--ensure-built (namefirst--picker-root picker))
  (namefirst--server (namefirst--picker-root picker))
  (setf (namefirst--picker-suggestion picker) (namefirst--name-at-point))
  (let ((entries (unwind-protect
                     ;; The history gets the query, not the label that replaces it.
                     (let ((history-add-new-input nil)
                           ;; By default every second key would wait for a collection.
                           (gc-cons-threshold (max gc-cons-threshold (* 32 1024 1024))))
                       (namefirst--begin picker "")
                       (pcase (namefirst--front-end)
                         ('helm (namefirst-helm--pick prompt picker))
                         ('ivy (namefirst-ivy--pick prompt picker))
                         (_ (namefirst-minibuffer--pick prompt picker))))
                   (namefirst--close picker))))
    (add-to-history 'namefirst-history (namefirst--picker-query picker))
    (when-let* ((failure (namefirst--picker-failure picker))) (user-error "%s" failure))
    entries))

(defun namefirst--choose-path (prompt paths base)
  "Return the one of PATHS that is chosen at PROMPT, or else the input.
They start from the directory BASE."
  (let* ((picker (namefirst--picker-make :paths (vconcat paths) :base base))
         (entry (car (namefirst--pick prompt picker))))
    (if entry (elt paths (plist-get entry :index)) (namefirst--picker-query picker))))

(defun namefirst--paths-p (choices)
  "Return non-nil if CHOICES are paths, and not buffers, commands or the like."
  (and (proper-list-p choices)
       (cl-every #'stringp choices)
       (cl-notevery #'get-buffer choices)
       (or (cl-some (lambda (choice)
                      (and (string-search "/" choice)
                           (not (string-match-p "://\\| [-./]" choice))))
                    choices)
           ;; The files of a project with no directories.
           (and (not (file-remote-p default-directory))
                (let ((root (namefirst--root)))
                  (cl-every (lambda (choice) (file-exists-p (namefirst--below root choice)))
                            choices))))))

;;;###autoload
(defun namefirst-completing-read (prompt choices &rest _)
  "Return the one of CHOICES that is chosen at PROMPT, showing paths name first.
A list of other things is read as usual.
This is a value for `projectile-completion-system'."
  (if (namefirst--paths-p choices)
      (namefirst--choose-path prompt choices (namefirst--root))
    (completing-read prompt choices)))

;;;###autoload
(defun namefirst-read-project-file (prompt files &optional predicate &rest _)
  "Return the one of FILES that is chosen at PROMPT, showing them name first.
Only those that satisfy PREDICATE are offered.
This is a value for `project-read-file-name-function'."
  (let* ((files (if predicate (cl-remove-if-not predicate files) files))
         (parent (or (and files (file-name-directory (try-completion "" files))) ""))
         (path (namefirst--choose-path
                (format "%s: " prompt)
                (mapcar (lambda (file)
                          (if (equal file parent) "./" (substring file (length parent))))
                        files)
                (expand-file-name parent))))
    (pcase path
      ("" "")
      ("./" parent)
      (_ (concat parent path)))))

(provide 'namefirst-read)
;;; namefirst-read.el ends here
