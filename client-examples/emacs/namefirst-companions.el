;;; namefirst-companions.el --- An entry is a file to embark and marginalia  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The picker's candidates are labels.  This gives the packages that work on
;; candidates the files that those stand for.  It loads neither of them.

;;; Code:

(require 'namefirst-picker)

(defvar embark-candidate-collectors)
(defvar embark-target-finders)
(declare-function marginalia-annotate-file "ext:marginalia")

(defconst namefirst-companions--annotation-width 42
  "The columns at the right edge that marginalia's fields for a file take.")

(defvar namefirst-companions--offered (make-hash-table :test #'equal)
  "What embark was given: from (DIRECTORY . HEAD) to (ENTRY . POSITION).
Its default action opens the picker anew, and enters the head at once.")

(defun namefirst-companions--key (picker head)
  "Return the key of HEAD, a row of PICKER, in `namefirst-companions--offered'."
  (cons (or (namefirst--picker-root picker) (namefirst--picker-base picker))
        (substring-no-properties head)))

(defun namefirst-companions--offer (row)
  "Return ROW of the current picker as a candidate that embark takes for a file."
  (let ((picker namefirst--picker)
        (entry (namefirst--row-entry row)))
    (puthash (namefirst-companions--key picker (namefirst--row-head row))
             (cons entry (namefirst--picker-position picker))
             namefirst-companions--offered)
    (propertize (namefirst--row-head row)
                'multi-category (cons 'file (namefirst--entry-file picker entry)))))

(defun namefirst-companions--target ()
  "Return the selection of the current picker as a target of embark."
  (when-let* ((row (cl-find (namefirst--selection namefirst--picker)
                            (namefirst--picker-rows namefirst--picker)
                            :key #'namefirst--row-entry)))
    (cons 'multi-category (namefirst-companions--offer row))))

(defun namefirst-companions--candidates ()
  "Return the rows of the current picker as candidates of embark."
  (cons 'multi-category
        (mapcar #'namefirst-companions--offer (namefirst--picker-rows namefirst--picker))))

(defun namefirst-companions--offer-to-embark ()
  "Have embark ask the picker of this minibuffer, even if it is loaded later."
  (setq-local embark-target-finders '(namefirst-companions--target t)
              embark-candidate-collectors
              '(embark-selected-candidates namefirst-companions--candidates t)))

(defun namefirst-companions--taken (picker text &optional key)
  "Return a list of the entry for TEXT, with which PICKER was left, or nil.
KEY gives the text of a row, as for `namefirst--entry-at'."
  (if-let* ((entry (namefirst--entry-at picker text key)))
      (list entry)
    (pcase (and (not (equal text (namefirst--picker-query picker)))
                (gethash (namefirst-companions--key picker text) namefirst-companions--offered))
      (`(,entry . ,position)
       (setf (namefirst--picker-position picker) position)
       (list entry)))))

(defun namefirst-companions--annotate (picker row)
  "Return the tail of ROW in PICKER, with marginalia's facts about its file."
  (let ((facts (and (bound-and-true-p marginalia-mode)
                    (marginalia-annotate-file
                     (string-replace "$" "$$"
                                     (namefirst--entry-file picker (namefirst--row-entry row)))))))
    (concat (namefirst--row-tail row)
            (and facts
                 (propertize " " 'display
                             `(space :align-to (- right ,namefirst-companions--annotation-width))))
            facts)))

(provide 'namefirst-companions)
;;; namefirst-companions.el ends here
